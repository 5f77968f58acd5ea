// All that is known about particular drivers.
import { ok, type TaskLike } from "../index.js";
import type { DbError } from "./errors.js";
import { hasMethod, misuse, nameOf } from "./misuse.js";
import { query } from "./query.js";

/** Calls a driver's own transaction method, and gives what that returns. */
export type Begin = (callback: (tx: unknown) => Promise<void>) => unknown;

/** Kysely's `connection()` also has `execute(callback)`, but opens no transaction. */
const isBuilder = (value: unknown): value is { execute: Begin } =>
  hasMethod(value, "setIsolationLevel") && hasMethod(value, "execute");

/** Finds out how `db` begins a transaction, and refuses what cannot work. */
export function beginOf(where: string, db: unknown, options?: unknown): Begin {
  const isKysely = hasMethod(db, "selectFrom");
  if (options !== undefined && (isKysely || isBuilder(db))) {
    throw misuse(
      where,
      "no options with Kysely, which would ignore them",
      nameOf(options),
      "Pass db.transaction().setIsolationLevel(level) as db.",
    );
  }
  if (hasMethod(db, "transaction")) {
    if (isKysely) return (callback) => (db.transaction() as { execute: Begin }).execute(callback);
    return (callback) =>
      options === undefined ? db.transaction(callback) : db.transaction(callback, options);
  }
  // The builder from `startTransaction()` takes no callback: it would hold its connection for ever.
  if (isBuilder(db) && db.execute.length > 0) return (callback) => db.execute(callback);
  throw misuse(
    where,
    "a database with transaction(callback), or Kysely's db.transaction()",
    nameOf(db),
    "Pass the database first.",
  );
}

const DRIZZLE_KIND = /* @__PURE__ */ Symbol.for("drizzle:entityKind");

/** Each of Drizzle's classes names itself under a registered symbol, and its PostgreSQL drivers share a base class. */
function isDrizzleOnPostgres(tx: unknown): tx is { execute(sql: string): PromiseLike<unknown> } {
  if (!hasMethod(tx, "execute")) return false;
  for (let type: unknown = tx.constructor; type; type = Object.getPrototypeOf(type)) {
    if ((type as Record<symbol, unknown>)[DRIZZLE_KIND] === "PgTransaction") return true;
  }
  return false;
}

/**
 * After a failed statement, PostgreSQL answers COMMIT with a rollback and no error. Kysely and PGlite notice that.
 * Drizzle drops the answer, so it is sent one more statement, which fails if the transaction is in that state.
 */
export const checkNotAborted = (tx: unknown): TaskLike<unknown, DbError> =>
  isDrizzleOnPostgres(tx) ? query(() => tx.execute("select 1")) : ok();
