import { PGlite } from "@electric-sql/pglite";
import { drizzle } from "drizzle-orm/pglite";
import type { Exit } from "tworail";
import { injectFaults } from "tworail/testing";
import { afterAll, beforeAll, expect, it } from "vitest";
import { storeOrder } from "../../examples/orders/database.ts";
import { CREATE_TABLES, orderItems, orders } from "../../examples/orders/tables.ts";

const client = new PGlite();
const db = drizzle({ client });

const order = {
  id: "A-1",
  customerId: "ada",
  placedOn: "2024-05-01",
  items: [
    { sku: "pen", quantity: 2, unitCents: 150 },
    { sku: "ink", quantity: 1, unitCents: 900 },
  ],
};
const WHOLE = { orders: 1, items: 2 };
const NOTHING = { orders: 0, items: 0 };

beforeAll(() => client.exec(CREATE_TABLES.join(";")));
afterAll(() => client.close());

async function empty() {
  await db.delete(orderItems);
  await db.delete(orders);
}

// PGlite has one connection, so this would wait for ever behind a transaction that was left open.
const stored = async () => ({ orders: await db.$count(orders), items: await db.$count(orderItems) });

async function checkWholeOrNothing(exit: Exit) {
  // A cancellation does not undo a commit that has begun.
  const allowed = { ok: [WHOLE], err: [NOTHING], cancelled: [WHOLE, NOTHING], thrown: [] };
  expect(allowed[exit.kind]).toContainEqual(await stored());
}

it("stores an order with all its items or not at all, whatever fails", async () => {
  const exits: string[] = [];
  await injectFaults(async () => {
    await empty();
    return {
      task: storeOrder(db, order),
      check: (exit) => (exits.push(exit.kind), checkWholeOrNothing(exit)),
    };
  });
  // The two inserts, and the statement that goes before the commit.
  expect(exits.filter((kind) => kind === "err")).toHaveLength(3);
  expect(exits).toContain("cancelled");
});

it("keeps an order that was stored before, whatever fails as it is stored again", async () => {
  await empty();
  (await storeOrder(db, order).run()).unwrap();
  const check = async () => expect(await stored()).toEqual(WHOLE);
  const { runs } = await injectFaults(() => ({ task: storeOrder(db, order), check }));
  expect(runs).toBeGreaterThan(9);
});

it("would leave an order without its items if the transaction were no real one", async () => {
  const transaction = async (body: (tx: unknown) => Promise<void>) => await body(db);
  const autocommit = Object.assign(Object.create(db) as typeof db, { transaction });
  const run = injectFaults(async () => {
    await empty();
    return { task: storeOrder(autocommit, order), check: checkWholeOrNothing };
  });
  await expect(run).rejects.toThrow(/just after maybeOne[^]*examples\/orders\/database.ts:\d+/);
});
