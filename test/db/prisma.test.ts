import { ok } from "tworail";
import { query, transaction } from "tworail/db";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { savedIds } from "./support/engine.ts";
import { openPrisma } from "./support/server-libraries.ts";
import { DATABASE_URL, useServer } from "./support/server.ts";

// The conformance suite sends raw SQL. These go through Prisma's models.
describe.runIf(DATABASE_URL)("Prisma", () => {
  const server = useServer();
  let prisma: Awaited<ReturnType<typeof openPrisma>>;
  beforeAll(async () => {
    prisma = await openPrisma(server().source);
  });
  afterAll(() => prisma.$disconnect());
  afterEach(() => server().outside("delete from items"));

  const create = (tx: { items: { create(args: { data: { id: number } }): PromiseLike<{ id: number }> } }) =>
    query(() => tx.items.create({ data: { id: 1 } }));

  it("commits what a model creates", async () => {
    expect(await transaction(prisma, create).run()).toEqual(ok({ id: 1, batch: null }));
    expect(await savedIds(server())).toEqual([1]);
  });

  it("gives the SQLSTATE as the code, and keeps its own in the cause", async () => {
    const error = (await transaction(prisma, (tx) => create(tx).and(create(tx))).run()).unwrapErr();
    expect(error).toMatchObject({ code: "23505", cause: { code: "P2002" } });
  });

  it("gives its own code where the server gave none", async () => {
    const missing = query(() => prisma.items.findUniqueOrThrow({ where: { id: 1 } }));
    expect((await missing.run()).unwrapErr().code).toBe("P2025");
  });

  it("gives DbError for an Ok after a failed statement, also with an extended client", async () => {
    const extended = prisma.$extends({ model: { items: { answer: () => 42 } } });
    const task = transaction(extended, (tx) => create(tx).and(create(tx).result()), { timeout: 60_000 });
    expect((await task.run()).unwrapErr().code).toBe("25P02");
    expect(await savedIds(server())).toEqual([]);
  });

  it("gives DbError for an Ok that comes after its own timeout has rolled back", async () => {
    const untilRolledBack = query(async () => {
      await expect.poll(server().isIdle, { interval: 5, timeout: 60_000 }).toBe(true);
    });
    const task = transaction(prisma, (tx) => create(tx).and(untilRolledBack), { timeout: 100 });
    expect((await task.run()).unwrapErr().code).toBe("P2028");
    expect(await savedIds(server())).toEqual([]);
  });

  it("refuses a level that is not in an object", () => {
    expect(() => transaction(prisma, create, "Serializable" as never)).toThrow("Write { isolationLevel }.");
  });
});
