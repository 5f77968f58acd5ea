import { isTask, isThenable } from "../core/kind.js";
import type { AnyResult, AnyTask, ErrOf, Inferable, OkOf } from "../core/types.js";
import { checkFunction, dropRejection, misuse } from "../core/misuse.js";
import { type Thrown, toThrown } from "../errors/thrown.js";
import type { Task } from "../core/names.js";
import { err, ok } from "../result/result.js";
import { checkedWork } from "./arguments.js";
import { isWork, type Work } from "../runtime/instruction.js";
import { beginFrom, beginTry, type OnThrow as ToError, type StepFunction } from "../runtime/step.js";
import { toTask } from "./task.js";
import type { Continuation, StepContext, TaskLike } from "./types.js";

const fromWork = (work: Work): AnyTask => toTask(undefined, work, undefined);

/**
 * A Task that succeeds with nothing.
 *
 * @example
 * ```ts
 * (await Task.ok().run()).ok; // => true
 * ```
 */
export function succeed(): Task<void>;
/**
 * A Task that succeeds with `value`. A promise stays a promise: to wait for one, use `Task.try`.
 *
 * @example
 * ```ts
 * await Task.ok(1).run(); // => Ok(1)
 * ```
 */
export function succeed<T>(value: T): Task<T>;
export function succeed(value?: unknown): AnyTask {
  return fromWork(ok(value));
}

/**
 * A Task that fails with `error`.
 *
 * @example
 * ```ts
 * await Task.err("NotFound").run(); // => Err("NotFound")
 * ```
 */
export function fail<const E extends Inferable>(error: E): Task<never, E>;
export function fail(error: unknown): AnyTask {
  return fromWork(err(error));
}

// Two overloads, because with one the compiler would take the error type from the context, in place of `Thrown`.
/**
 * Calls `f` at each run and awaits its value. A throw or a rejection is the Err `onThrow(cause)`.
 *
 * On cancellation, a step that has read `signal` sees it abort and is waited for; one that has not is left
 * behind. Either way `onThrow` is not called.
 *
 * @example
 * ```ts
 * const parse = (text: string) => Task.try(() => new Response(text).json(), () => "BadJson");
 * await parse("[1]").run(); // => Ok([1])
 * await parse("[").run(); // => Err("BadJson")
 * ```
 */
export function attempt<T, const E extends Inferable>(
  f: (context: StepContext) => T,
  onThrow: (cause: unknown) => E,
): Task<Awaited<T>, E>;
/**
 * Calls `f` at each run and awaits its value. A throw or a rejection is an Err that holds a `Thrown`.
 *
 * On cancellation, a step that has read `signal` sees it abort and is waited for; one that has not is left
 * behind.
 *
 * @example
 * ```ts
 * await Task.try(({ signal }) => Promise.resolve(signal.aborted)).run(); // => Ok(false)
 * const failing = Task.try(() => Promise.reject(new Error("down")));
 * await failing.mapErr((thrown) => thrown.message).run(); // => Err("down")
 * ```
 */
export function attempt<T, OnThrow extends (cause: unknown) => unknown = never>(
  f: (context: StepContext) => T,
  onThrow?: OnThrow,
): Task<Awaited<T>, Thrown | ReturnType<OnThrow>>;
export function attempt(f: StepFunction, onThrow: ToError = toThrown): AnyTask {
  return toTask(beginTry, checkFunction("Task.try", f), checkFunction("Task.try", onThrow));
}

/**
 * A Task from a Result, a promise of one, or a function that gives either of them or a Task.
 *
 * A function is called at each run. Its `signal` covers the call, not a Task that it returns. A promise has
 * already started, so it cannot be stopped or retried. A throw or a rejection is a defect.
 *
 * @example
 * ```ts
 * await Task.from(Promise.resolve(ok(1))).run(); // => Ok(1)
 * await Task.from(() => Promise.resolve(err("bad"))).run(); // => Err("bad")
 * ```
 */
export function from<R extends Continuation>(
  source: R | ((context: StepContext) => R),
): Task<OkOf<R>, ErrOf<R>>;
export function from(source: unknown): AnyTask {
  if (typeof source === "function") return toTask(beginFrom, source as StepFunction, "Task.from");
  if (isWork(source)) return fromWork(source);
  if (!isThenable(source)) {
    throw misuse(
      "Task.from",
      "a Result, a promise of one or a function",
      source,
      "For a plain value use Task.ok.",
    );
  }
  // A rejection that comes before the run is kept for the run.
  dropRejection(source);
  return from(() => source as PromiseLike<AnyResult>);
}

/**
 * Whether a value is a Task, from this or any other copy of the package.
 *
 * @example
 * ```ts
 * Task.is(Task.ok(1)); // => true
 * Task.is(ok(1)); // => false
 * ```
 */
export function is(value: unknown): value is Task<unknown, unknown> {
  return isTask(value);
}

/**
 * Runs `f`, then `x`, and calls the function from the first with the value from the second.
 *
 * @example
 * ```ts
 * const double = Task.ok((n: number) => n * 2);
 * await Task.apply(double, Task.ok(4)).run(); // => Ok(8)
 * await Task.apply(double, Task.err("bad")).run(); // => Err("bad")
 * ```
 */
export function apply<F extends TaskLike<(value: OkOf<X>) => unknown>, X extends TaskLike>(
  f: F,
  x: X,
): Task<OkOf<F> extends (value: never) => infer U ? U : never, ErrOf<F> | ErrOf<X>>;
export function apply(f: unknown, x: unknown): AnyTask {
  const argument = fromWork(checkedWork("Task.apply", x));
  return fromWork(checkedWork("Task.apply", f)).andThen((call) =>
    argument.map(checkFunction("Task.apply", call) as (value: unknown) => unknown),
  );
}
