import type { AnyTask, Continuation, ErrOf, OkOf, Task } from "../index.js";
import { beginOf } from "./drivers.js";
import type { DbError } from "./errors.js";
import { checkFunction } from "./misuse.js";
import { runTransaction } from "./run-transaction.js";
import type { Database, TransactionOf, TransactionOptionsOf } from "./types.js";

/**
 * Runs `body` in a transaction. It commits on Ok, and rolls back on an Err, a defect or a cancellation. Either way
 * the Task ends only after the driver has, also if it is cancelled while it waits for a connection.
 *
 * The body is a scope: its forks and cleanups end before the commit or the rollback. The commit is shielded, so a
 * timeout during a commit that succeeds gives Ok. A failed begin or commit is a `DbError`.
 *
 * `options` goes on to the driver, and is misuse where the driver is known to ignore it, as in a nested transaction.
 * Kysely takes none: pass `db.transaction().setIsolationLevel(level)` as `db`.
 *
 * @example
 * ```ts
 * import { query, transaction } from "tworail/db";
 *
 * const saved: string[] = [];
 * const db = {
 *   async transaction(callback: (tx: string[]) => Promise<unknown>) {
 *     const written: string[] = [];
 *     await callback(written);
 *     saved.push(...written);
 *   },
 * };
 *
 * const addUser = (name: string) =>
 *   transaction(db, (tx) => query(async () => tx.push(name)).and(requireTrue(name !== "root", "Reserved")));
 *
 * (await addUser("Ada").run()).ok; // => true
 * await addUser("root").run(); // => Err("Reserved")
 * saved; // => ["Ada"]
 * ```
 */
export function transaction<Db extends Database, R extends Continuation>(
  db: Db,
  body: (tx: TransactionOf<Db>) => R,
  options?: TransactionOptionsOf<Db>,
): Task<OkOf<R>, ErrOf<R> | DbError>;
export function transaction(db: unknown, body: (tx: unknown) => unknown, options?: unknown): AnyTask {
  const begin = beginOf("transaction", db, options);
  checkFunction("transaction", body, "transaction(db, (tx) => task)");
  return runTransaction("transaction", begin, body);
}
