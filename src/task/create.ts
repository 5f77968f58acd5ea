import { isTask, isThenable } from "../core/kind.js";
import type { AnyResult, AnyTask, ErrOf, Inferable, OkOf } from "../core/types.js";
import { dropRejection, misuse } from "../errors/misuse.js";
import { type Thrown, toThrown } from "../errors/thrown.js";
import type { Task } from "../index.js";
import { err, ok } from "../result/result.js";
import { checkedFunction, checkedWork } from "./arguments.js";
import { Op } from "./runtime/instruction.js";
import { isWork } from "./runtime/step.js";
import { instruction } from "./task.js";
import type { Continuation, StepContext, TaskLike } from "./types.js";

export function succeed(): Task<void>;
export function succeed<T>(value: T): Task<T>;
export function succeed(value?: unknown): AnyTask {
  return instruction(Op.Done, ok(value));
}

export function fail<const E extends Inferable>(error: E): Task<never, E>;
export function fail(error: unknown): AnyTask {
  return instruction(Op.Done, err(error));
}

export function attempt<T, const E extends Inferable = Thrown>(
  f: (context: StepContext) => T,
  onThrow?: (cause: unknown) => E,
): Task<Awaited<T>, E>;
export function attempt(f: unknown, onThrow: unknown = toThrown): AnyTask {
  dropRejection(f);
  return instruction(Op.Try, checkedFunction("Task.try", f), checkedFunction("Task.try", onThrow));
}

export function from<R extends Continuation>(
  source: R | ((context: StepContext) => R),
): Task<OkOf<R>, ErrOf<R>>;
export function from(source: unknown): AnyTask {
  if (typeof source === "function") return instruction(Op.From, source);
  if (isWork(source)) return instruction(Op.Done, source);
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
  return instruction(Op.From, () => source);
}

export function is(value: unknown): value is Task<unknown, unknown> {
  return isTask(value);
}

export function apply<F extends TaskLike<(value: OkOf<X>) => unknown>, X extends TaskLike>(
  f: F,
  x: X,
): Task<OkOf<F> extends (value: never) => infer U ? U : never, ErrOf<F> | ErrOf<X>>;
export function apply(f: unknown, x: unknown): AnyTask {
  const argument = from(checkedWork("Task.apply", x) as AnyResult);
  return from(checkedWork("Task.apply", f) as AnyResult).andThen((call) =>
    argument.map(checkedFunction("Task.apply", call) as (value: unknown) => unknown),
  );
}
