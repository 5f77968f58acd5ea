/**
 * What `transaction` and `multi` take as `db`: an object with a `transaction` method, or Kysely's transaction
 * builder.
 *
 * @example
 * ```ts
 * import type { Database } from "tworail/db";
 *
 * const db = {
 *   transaction: async <T>(callback: (tx: string) => Promise<T>) => callback("tx"),
 * } satisfies Database;
 * ```
 */
export type Database =
  | { transaction(...args: never): unknown }
  | { execute(callback: never): unknown; setIsolationLevel(level: never): unknown };

/**
 * The type of the `tx` that a database hands to a transaction's body.
 *
 * @example
 * ```ts
 * import type { PGlite } from "@electric-sql/pglite";
 * import { query, type TransactionOf } from "tworail/db";
 *
 * const addUser = (tx: TransactionOf<PGlite>, name: string) =>
 *   query(() => tx.query("insert into users values ($1)", [name]));
 * ```
 */
export type TransactionOf<Db> = Db extends {
  transaction(): { execute(callback: (tx: infer Tx) => never): unknown };
}
  ? Tx
  : Db extends { transaction(callback: (tx: infer Tx) => never, ...rest: never[]): unknown }
    ? Tx
    : Db extends { execute(callback: (tx: infer Tx) => never): unknown }
      ? Tx
      : unknown;

/**
 * What a database's own `transaction` method takes after the callback. It is `undefined` where that is nothing.
 *
 * @example
 * ```ts
 * import type { PgliteDatabase } from "drizzle-orm/pglite";
 * import type { TransactionOptionsOf } from "tworail/db";
 *
 * const strict: TransactionOptionsOf<PgliteDatabase> = { isolationLevel: "serializable" };
 * ```
 */
export type TransactionOptionsOf<Db> = Db extends {
  transaction(callback: never, ...rest: infer Rest): unknown;
}
  ? Rest extends []
    ? undefined
    : Rest[0]
  : undefined;
