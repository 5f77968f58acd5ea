import { type AnyTask, err, ok, type Result, Task } from "../index.js";
import { runCallback } from "./callback.js";
import { DriverCall, type Ended, type Opened } from "./driver-call.js";
import type { Begin } from "./drivers.js";
import { DbError } from "./errors.js";
import { checkStillOpen } from "./still-open.js";

type Body = (tx: unknown) => unknown;

/** What `transaction` and `multi` share. The rollback is a `finally`, so that every way out waits for it. */
export const runTransaction = (where: string, begin: Begin, body: Body): AnyTask =>
  Task.from(() => {
    const call = new DriverCall(where);
    const attempt = (change: Opened | Ended): AnyTask => {
      if (change.kind !== "opened") return Task.from(resultOf(change));
      if (call.end) return Task.from(resultOf(call.end));
      // If the driver gives up first, `tx` is no longer a transaction, and the body must stop using it.
      const givenUp = Task.from(() => call.ended.then(resultOf));
      return Task.race([runBody(where, body, change.tx), givenUp]).andThen((value) =>
        commit(call, value).orElse((failure) => (DbError.is(failure) ? err(failure) : attempt(failure))),
      );
    };
    return Task.from(() => call.begin(begin).then((change) => ok(change)))
      .andThen(attempt)
      .finally(() => call.close());
  });

function runBody(where: string, body: Body, tx: unknown): AnyTask {
  // The block is the scope: forks and cleanups end inside the transaction.
  return Task.gen(function* () {
    return runCallback(where, () => body(tx));
  }).check(() => checkStillOpen(tx));
}

/**
 * The step gives the value itself, and a retry by the driver comes as an Err: any callback that followed its Ok would
 * let a timeout report `TimedOut` for a transaction that has committed.
 */
function commit(call: DriverCall, value: unknown): Task<unknown, DbError | Opened> {
  return Task.from(async () => {
    const change = await call.commit();
    return change.kind === "opened" ? err(change) : resultOf(change).map(() => value);
  }).shield();
}

function resultOf(end: Ended): Result<void, DbError> {
  if (end.kind === "misused") throw end.error;
  return end.kind === "resolved" ? ok() : err(new DbError({ cause: end.cause }));
}
