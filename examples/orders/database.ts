import { createHash } from "node:crypto";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PGlite } from "@electric-sql/pglite";
import { eq } from "drizzle-orm";
import { drizzle as onPostgres } from "drizzle-orm/node-postgres";
import type { PgDatabase, PgQueryResultHKT } from "drizzle-orm/pg-core";
import { drizzle as onPglite } from "drizzle-orm/pglite";
import pg from "pg";
import { Task, err, ok } from "tworail";
import { maybeOne, query, transaction } from "tworail/db";
import { rejection } from "./order.ts";
import type { PricedOrder } from "./pricing.ts";
import { CREATE_TABLES, orderItems, orders } from "./tables.ts";

type Db = PgDatabase<PgQueryResultHKT>;

export interface Stored {
  isNew: boolean;
  cents: number;
}

const connect = Task.resource(function* (connectionString: string) {
  const config = { connectionString, connectionTimeoutMillis: 10_000 };
  // A lost connection also fails the next statement, which is where it is reported.
  const connecting = query(() => new pg.Client(config).on("error", () => undefined).connect());
  return ok(onPostgres({ client: yield* Task.use(connecting, (client) => client.end()) }));
});

/** In a temporary folder, because in memory it would grow with the file. */
const embed = Task.resource(function* () {
  const makeFolder = query(() => mkdtemp(join(tmpdir(), "tworail-orders-")));
  const folder = yield* Task.use(makeFolder, (path) => rm(path, { recursive: true }));
  return ok(onPglite({ client: yield* Task.use(query(() => PGlite.create(folder))) }));
});

/** PostgreSQL if there is a URL, and otherwise PGlite. It closes when the caller's block ends. */
export const openDatabase = Task.resource(function* (url: string | undefined) {
  const db: Db = yield* url ? connect(url) : embed();
  for (const statement of CREATE_TABLES) yield* query(() => db.execute(statement));
  return ok(db);
});

/** Stores an order with all its items, or nothing. Storing the same order again changes nothing. */
export function storeOrder(db: Db, { items, ...order }: PricedOrder) {
  const cents = items.reduce((sum, item) => sum + item.quantity * item.unitCents, 0);
  const content = JSON.stringify([order, items.map(({ sku, quantity }) => [sku, quantity])]);
  const digest = createHash("sha256").update(content).digest("hex");

  return transaction(
    db,
    Task.fn(function* (tx: Db) {
      const row = { ...order, cents, digest };
      const added = yield* maybeOne(() => tx.insert(orders).values(row).onConflictDoNothing().returning());
      if (added.some) {
        const rows = items.map((item, position) => ({ ...item, position, orderId: order.id }));
        yield* query(() => tx.insert(orderItems).values(rows));
      } else {
        const [earlier] = yield* query(() => tx.select().from(orders).where(eq(orders.id, order.id)));
        if (earlier?.digest !== digest) {
          return err(rejection(["id"], `expected a new id, got "${order.id}", which a different order has`));
        }
      }
      return ok<Stored>({ isNew: added.some, cents });
    }),
  );
}

/** The driver's own words, which Drizzle wraps in an error that holds the whole statement. */
export function reasonOf(error: Error): string {
  const inner: unknown = error instanceof AggregateError ? error.errors[0] : error.cause;
  return inner instanceof Error ? reasonOf(inner) : error.message;
}
