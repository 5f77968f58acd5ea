import { assert } from "chai";
import { Result, Task } from "tworail";

export function assertOk(result, value) {
  assert.isTrue(Result.is(result));
  assert.deepEqual({ ...result }, { ok: true, value });
}

export function assertErr(result, error) {
  assert.isTrue(Result.is(result));
  assert.deepEqual({ ...result }, { ok: false, error });
}

/** What a promise rejects with. */
export const rejectionOf = (promise) =>
  promise.then(
    (value) => assert.fail(`Expected a rejection, got ${String(value)}.`),
    (cause) => cause,
  );

/** A Task that waits for a timer and then adds to a log, so that the log shows whether it was awaited. */
export const logLater = (log, entry) => Task.sleep(1).tap(() => log.push(entry));
