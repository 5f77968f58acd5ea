import { err, Task, type TaskLike } from "tworail";
import { onTestFinished } from "vitest";

/** The tests' functions in a stack or a dump, in order, with `?` for one that has no name. */
const namesIn = (text: unknown) =>
  String(text)
    .split("\n")
    .filter((line) => /test.(trace|dump).[\w.-]+\.ts:/.test(line))
    // A compiler may have numbered a name.
    .map((line) => /at (?:async )?(?:\w+\.)?([a-z]+)\d* \(/i.exec(line)?.[1] ?? "?")
    .join(" ");

export const callsOf = (error: unknown) => namesIn((error as Error).stack);

/** What an async function gives or throws. V8 does not follow the timer, so the test's own frame is in no stack. */
export function outcomeOf(f: () => Promise<unknown>) {
  return new Promise((resolve) => {
    const report = (outcome: unknown) => setImmediate(resolve, outcome);
    Promise.resolve().then(f).then(report, report);
  });
}

/** The Err or the defect of a Task that is run by a function called `handler`. */
export const failureOf = (task: Task<unknown, unknown>) =>
  outcomeOf(async function handler() {
    const result = await task.run();
    return result.ok ? undefined : result.error;
  });

export const inner = Task.fn(function* inner(task: TaskLike) {
  yield* Task.from(task);
});
export const outer = Task.fn(function* outer(task: TaskLike) {
  yield* Task.from(task);
});

export const thrower = Task.fn(function* thrower() {
  yield* Task.sleep(0);
  throw new Error("a bug");
});
export const failer = Task.fn(function* failer() {
  yield* Task.sleep(0);
  yield* err(new Error("expected"));
});

/** An Error with no frames of its own. */
export const bareError = () => Object.assign(new Error("bare"), { stack: "Error: bare" });

export function setStackLimit(limit: number) {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = limit;
  onTestFinished(() => void (Error.stackTraceLimit = stackTraceLimit));
}
