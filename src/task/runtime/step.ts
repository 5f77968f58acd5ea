import { isThenable, kindOf } from "../../core/kind.js";
import { blame, misuse } from "../../errors/misuse.js";
import { err, ok } from "../../result/result.js";
import type { StepContext } from "../types.js";
import type { Fiber, Wait } from "./fiber.js";
import { type Instruction, type Next, Op, type Work } from "./instruction.js";
import type { Halt } from "./outcome.js";

type OnThrow = (cause: unknown) => unknown;

/** A fiber attaches the same pair to every promise, until it leaves one behind. */
export interface PromiseCallbacks {
  readonly onValue: (value: unknown) => void;
  readonly onRejection: (cause: unknown) => void;
}

/** One call of a step, and the wait for its promise. The step's function gets it as `{ signal }`. */
class Step implements StepContext, Wait {
  /** Set where the value must be a Result or a Task: the name to blame if it is not. */
  declare readonly where: string | undefined;
  declare readonly onThrow: OnThrow | undefined;
  private controller: AbortController | undefined = undefined;
  private leftBehindBy: Halt | undefined = undefined;

  constructor(where: string | undefined, onThrow?: OnThrow) {
    this.where = where;
    this.onThrow = onThrow;
  }

  get signal(): AbortSignal {
    const controller = (this.controller ??= new AbortController());
    if (this.leftBehindBy) controller.abort(this.leftBehindBy.cause);
    return controller.signal;
  }

  interrupt(fiber: Fiber, halt: Halt): void {
    if (this.controller) this.controller.abort(halt.cause);
    else {
      this.leftBehindBy = halt;
      fiber.callbacks = undefined;
      fiber.resume(halt);
    }
  }
}

export function isWork(value: unknown): value is Work {
  const kind = kindOf(value);
  return kind === "Result" || kind === "Task";
}

export const notWork = (where: string, got: unknown, place = ""): TypeError =>
  misuse(
    where,
    `a Task or a Result${place}`,
    got,
    isThenable(got) || typeof got === "function"
      ? "Wrap the call in Task.try(() => …) or Task.from(() => …)."
      : "Wrap it in ok(…), or use map or Task.try for plain values.",
  );

/** Goes on with what a callback returned: a Task, a Result or a promise of one. */
export function follow(fiber: Fiber, where: string, value: unknown, callback: unknown): Next {
  if (isWork(value)) return value;
  if (!isThenable(value)) throw blame(notWork(where, value), callback);
  awaitPromise(fiber, value, where);
  return undefined;
}

export function startStep(fiber: Fiber, { op, source, argument }: Instruction): Next {
  const step = op === Op.Try ? new Step(undefined, argument as OnThrow) : new Step("Task.from");
  let value: unknown;
  try {
    value = (source as (context: StepContext) => unknown)(step);
  } catch (cause) {
    if (!step.onThrow) throw cause;
    return rejected(fiber, step, cause);
  }
  if (!isThenable(value)) return step.where ? follow(fiber, step.where, value, source) : ok(value);
  awaitPromise(fiber, value, undefined, step);
  return undefined;
}

/** Suspends a fiber on a promise. With no step of its own, a cancellation leaves the promise behind. */
export function awaitPromise(
  fiber: Fiber,
  promise: PromiseLike<unknown>,
  where?: string,
  step = new Step(where),
): void {
  const { onValue, onRejection } = (fiber.callbacks ??= makeCallbacks(fiber));
  // The test is what `Promise.resolve` does first, without the call: see the Task benchmarks.
  void (promise.constructor === Promise ? promise : Promise.resolve(promise)).then(onValue, onRejection);
  fiber.wait = step;
}

function makeCallbacks(fiber: Fiber): PromiseCallbacks {
  const callbacks: PromiseCallbacks = {
    onValue: (value) => settle(fiber, callbacks, fulfilled, value),
    onRejection: (cause) => settle(fiber, callbacks, rejected, cause),
  };
  return callbacks;
}

function settle(fiber: Fiber, callbacks: PromiseCallbacks, toNext: typeof fulfilled, payload: unknown): void {
  if (fiber.callbacks !== callbacks) return;
  const step = fiber.wait as Step;
  fiber.wait = undefined;
  try {
    fiber.next = toNext(fiber, step, payload);
  } catch (cause) {
    fiber.next = fiber.defect(cause);
  }
  fiber.scheduler.drain(fiber);
}

function fulfilled(fiber: Fiber, { where }: Step, value: unknown): Next {
  if (!where) return ok(value);
  if (isWork(value)) return value;
  if (fiber.stop) return fiber.stop.halt;
  throw notWork(where, value, " from the promise");
}

function rejected(fiber: Fiber, { onThrow }: Step, cause: unknown): Next {
  return fiber.stop?.halt ?? (onThrow ? err(onThrow(cause)) : fiber.defect(cause));
}
