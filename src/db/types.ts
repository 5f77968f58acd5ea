/**
 * What `transaction` and `multi` take as `db`: an object with a `transaction` method, Kysely's transaction builder, a
 * Prisma client, a postgres.js `sql` or one of its transactions, or a `pg.Pool`.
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
  | { execute(callback: never): unknown; setIsolationLevel(level: never): unknown }
  | { $transaction(...args: never): unknown }
  | { begin(...args: never): unknown; unsafe(...args: never): unknown }
  | { savepoint(...args: never): unknown; unsafe(...args: never): unknown }
  | { connect(): unknown; readonly totalCount: number };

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
      : Db extends { $transaction(callback: (tx: infer Tx) => never, ...rest: never[]): unknown }
        ? Tx
        : Db extends { begin(options: never, callback: (tx: infer Tx) => never): unknown }
          ? Tx
          : Db extends { savepoint(...args: never): unknown }
            ? Db
            : // The second signature is there because overloads are matched from the last.
              Db extends { connect(): Promise<infer Client>; connect(callback: never): unknown }
              ? Client
              : unknown;

/**
 * The options of a database's transactions: what its own method takes beside the callback, or for a `pg.Pool` the
 * modes of `BEGIN`. It is `undefined` where there are none.
 *
 * @example
 * ```ts
 * import type { PgliteDatabase } from "drizzle-orm/pglite";
 * import type { TransactionOptionsOf } from "tworail/db";
 *
 * const strict: TransactionOptionsOf<PgliteDatabase> = { isolationLevel: "serializable" };
 * ```
 */
export type TransactionOptionsOf<Db> = Db extends
  | { transaction(callback: never, ...rest: infer Rest): unknown }
  | { $transaction(callback: never, ...rest: infer Rest): unknown }
  ? Rest extends []
    ? undefined
    : Rest[0]
  : Db extends { savepoint(...args: never): unknown }
    ? undefined
    : Db extends { begin(...args: never): unknown }
      ? string
      : Db extends { readonly totalCount: number }
        ? {
            readonly isolationLevel?:
              "read uncommitted" | "read committed" | "repeatable read" | "serializable" | undefined;
            readonly accessMode?: "read only" | "read write" | undefined;
            readonly deferrable?: boolean | undefined;
          }
        : undefined;
