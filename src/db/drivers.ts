import { hasMethod, misuse, nameOf } from "./misuse.js";
import { refuseIgnoredOptions } from "./options.js";
import { beginOnPool, isPool } from "./pg-pool.js";
import { isKysely, isKyselyBuilder, isPgClient, isPostgresJs } from "./shapes.js";

/** Calls a driver's own transaction method, and gives what that returns. */
export type Begin = (callback: (tx: unknown) => Promise<void>) => unknown;

/** Finds out how `db` begins a transaction, and refuses what cannot work. */
export function beginOf(where: string, db: unknown, options?: unknown): Begin {
  if (options !== undefined) refuseIgnoredOptions(where, db, options);
  const given = options === undefined ? [] : [options];

  if (isPostgresJs(db)) {
    if (hasMethod(db, "savepoint")) return (callback) => db.savepoint(callback);
    if (hasMethod(db, "begin")) return (callback) => db.begin(...given, callback);
  }
  if (hasMethod(db, "transaction")) {
    // Without a callback, Kysely's method gives its builder.
    if (isKysely(db)) return (callback) => (db.transaction() as { execute: Begin }).execute(callback);
    return (callback) => db.transaction(callback, ...given);
  }
  if (hasMethod(db, "$transaction")) return (callback) => db.$transaction(callback, ...given);
  // The builder from `startTransaction()` takes no callback: it would hold its connection for ever.
  if (isKyselyBuilder(db) && db.execute.length > 0) return (callback) => db.execute(callback);
  if (isPool(db)) return beginOnPool(where, db, options);
  throw misuse(
    where,
    "a database with transaction(callback), Kysely's db.transaction(), a Prisma client, postgres.js or a pg.Pool",
    nameOf(db),
    isPgClient(db)
      ? 'Pass the pool, not one of its clients. To nest, send "savepoint" with query.'
      : "Pass the database first.",
  );
}
