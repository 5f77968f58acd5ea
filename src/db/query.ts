import {
  err,
  type Inferable,
  none,
  ok,
  type Option,
  type Result,
  some,
  type StepContext,
  Task,
} from "../index.js";
import { DbError, TooManyRows } from "./errors.js";
import { checkFunction, hasMethod, isThenable, misuse, nameOf } from "./misuse.js";
import { type MarkedStep, STATEMENT } from "./statement.js";

const toDbError = (cause: unknown): DbError => new DbError({ cause });

/**
 * One step that is always waited for. It makes its own Result, because a `map` after it would cost it the late Ok
 * that a timeout lets through.
 */
function statement<Answer, T, E>(
  where: string,
  send: (context: StepContext) => PromiseLike<Answer>,
  onAnswer: (answer: Answer) => Result<T, E>,
  onFailure: (cause: unknown) => Result<T, E>,
): Task<T, E> {
  checkFunction(where, send, `${where}(() => promise)`);
  // Reading the signal is what makes a step waited for.
  const sending =
    (call: typeof send) =>
    ({ signal }: StepContext): Result<T, E> | Promise<Result<T, E>> => {
      let answer: PromiseLike<Answer>;
      try {
        answer = call({ signal });
      } catch (cause) {
        return onFailure(cause);
      }
      if (hasMethod(answer, "execute") && !isThenable(answer)) {
        throw misuse(where, "a promise", "a query that was never sent", "End it with .execute().");
      }
      return Promise.resolve(answer).then(onAnswer, onFailure);
    };
  const mark: MarkedStep = { [STATEMENT]: { where, send, sending } };
  return Task.from(Object.assign(sending(send), mark));
}

/**
 * A Task that sends a statement. A throw or a rejection is a `DbError`.
 *
 * Unlike `Task.try`, it is waited for even if it does not read its signal, so no statement runs after a rollback.
 * A cancellation or a timeout therefore takes as long as the statement does, unless the driver acts on the signal.
 * Given the signal, Kysely 0.29 stops waiting while the statement runs on, so do not pass it to Kysely for a write.
 *
 * @example
 * ```ts
 * import { query } from "tworail/db";
 *
 * await query(async () => [{ id: 1 }]).run(); // => Ok([{ id: 1 }])
 *
 * const duplicate = () => Promise.reject(new Error("duplicate key"));
 * (await query(duplicate).run()).unwrapErr()._tag; // => "DbError"
 * ```
 */
export function query<T>(send: (context: StepContext) => PromiseLike<T>): Task<T, DbError>;
/**
 * A Task that sends a statement and is always waited for. A throw or a rejection is what `onThrow` makes of it.
 *
 * @example
 * ```ts
 * import { query } from "tworail/db";
 *
 * const duplicate = () => Promise.reject(new Error("duplicate key"));
 * await query(duplicate, () => "EmailTaken").run(); // => Err("EmailTaken")
 * ```
 */
export function query<T, const E extends Inferable>(
  send: (context: StepContext) => PromiseLike<T>,
  onThrow: (cause: unknown) => E,
): Task<T, E>;
export function query(
  send: (context: StepContext) => PromiseLike<unknown>,
  onThrow: (cause: unknown) => unknown = toDbError,
): Task<unknown, unknown> {
  checkFunction("query", onThrow, "(cause) => error");
  // Outside the step, so that `onThrow` is not called after a cancellation.
  return statement<unknown, unknown, unknown>("query", send, ok, err).mapErr(onThrow);
}

function onlyRow<Row>(rows: readonly Row[]): Result<Option<Row>, TooManyRows> {
  if (!Array.isArray(rows)) {
    throw misuse("maybeOne", "an array of rows", nameOf(rows), "Return every row, such as result.rows.");
  }
  if (rows.length > 1) return err(new TooManyRows({ count: rows.length }));
  return ok(rows.length === 1 ? some(rows[0] as Row) : none());
}

/**
 * A `query` for at most one row: None for no rows, Some for one, and `TooManyRows` for more.
 *
 * @example
 * ```ts
 * import { maybeOne } from "tworail/db";
 *
 * await maybeOne(async () => [{ id: 1 }]).run(); // => Ok(Some({ id: 1 }))
 * await maybeOne(async () => []).run(); // => Ok(None)
 * (await maybeOne(async () => [{ id: 1 }, { id: 2 }]).run()).unwrapErr()._tag; // => "TooManyRows"
 * ```
 */
export function maybeOne<Row>(
  send: (context: StepContext) => PromiseLike<readonly Row[]>,
): Task<Option<Row>, DbError | TooManyRows> {
  return statement<readonly Row[], Option<Row>, DbError | TooManyRows>("maybeOne", send, onlyRow, (cause) =>
    err(toDbError(cause)),
  );
}
