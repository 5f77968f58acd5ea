import { type AnyTask, type Continuation, Result, Task } from "../index.js";
import { hasMethod, isThenable, misuse, nameOf } from "./misuse.js";

/**
 * Calls a body or a step, and goes on with what it returns. An async one is waited for on a cancellation: left
 * behind, it would go on sending statements after the rollback.
 */
export function runCallback(where: string, callback: () => unknown): AnyTask {
  const refuse = (expected: string, got: unknown): never => {
    if (hasMethod(got, "throw"))
      throw misuse(where, expected, "a generator", "Wrap the function in Task.fn(…).");
    throw misuse(where, expected, nameOf(got), "Wrap a statement in query(() => …), and a value in ok(…).");
  };
  return Task.from((context): Continuation => {
    const next = callback();
    if (Task.is(next) || Result.is(next)) return next;
    if (!isThenable(next)) return refuse("the callback to return a Task or a Result", next);
    // eslint-disable-next-line @typescript-eslint/no-meaningless-void-operator -- reading it makes the step waited for
    void context.signal;
    return Promise.resolve(next).then((result) =>
      Result.is(result) ? result : refuse("a Result from the callback's promise", result),
    );
  });
}
