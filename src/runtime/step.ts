import { isThenable, kindOf } from "../core/kind.js";
import { blame, misuse } from "../core/misuse.js";
import { err, ok } from "../result/result.js";
import type { StepContext } from "./types.js";
import type { Fiber, Wait } from "./fiber.js";
import { type Instruction, type Next, Op, type Work } from "./instruction.js";
import type { Halt } from "./outcome.js";

/**
 * How to take a promise's end. A function turns a rejection into an error. A name says that the value must be a Result
 * or a Task, and is blamed if it is not.
 */
type Reading = ((cause: unknown) => unknown) | string | undefined;

export type Listener = (payload: unknown) => void;

/** One call of a step, and the wait for its promise. The step's function gets it as `{ signal }`. */
class Step implements StepContext, Wait {
  declare private controller?: AbortController;
  declare private leftBehindBy?: Halt;

  constructor(readonly reading?: Reading) {}

  get signal(): AbortSignal {
    const controller = (this.controller ??= new AbortController());
    if (this.leftBehindBy) controller.abort(this.leftBehindBy.cause);
    return controller.signal;
  }

  interrupt(fiber: Fiber, halt: Halt): void {
    if (this.controller) this.controller.abort(halt.cause);
    else {
      this.leftBehindBy = halt;
      fiber.onValue = undefined;
      fiber.resume(halt);
    }
  }
}

export function isWork(value: unknown): value is Work {
  const kind = kindOf(value);
  return kind === "Task" || kind === "Result";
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
  awaitPromise(fiber, value, new Step(where));
  return undefined;
}

export function startStep(fiber: Fiber, { source, argument }: Instruction): Next {
  const step = new Step(argument as Reading);
  let value: unknown;
  try {
    value = (source as (context: StepContext) => unknown)(step);
  } catch (cause) {
    return typeof argument === "string" ? fiber.defect(cause) : rejected(fiber, argument as Reading, cause);
  }
  if (!isThenable(value))
    return typeof argument === "string" ? follow(fiber, argument, value, source) : ok(value);
  awaitPromise(fiber, value, step);
  return undefined;
}

/** Suspends a fiber on a promise. With no step of its own, a cancellation leaves the promise behind. */
export function awaitPromise(fiber: Fiber, promise: PromiseLike<unknown>, step = new Step()): void {
  if (!fiber.onValue) makeListeners(fiber);
  // The test is what `Promise.resolve` does first, without the call: see the Task benchmarks.
  void (promise.constructor === Promise ? promise : Promise.resolve(promise)).then(
    fiber.onValue,
    fiber.onRejection,
  );
  fiber.wait = step;
}

function makeListeners(fiber: Fiber): void {
  const onValue: Listener = (fiber.onValue = (value) => settle(fiber, onValue, fulfilled, value));
  fiber.onRejection = (cause) => settle(fiber, onValue, rejected, cause);
}

function settle(fiber: Fiber, attached: Listener, toNext: typeof fulfilled, payload: unknown): void {
  if (fiber.onValue !== attached) return;
  const { reading } = fiber.wait as Step;
  fiber.wait = undefined;
  let next: Next;
  try {
    next = toNext(fiber, reading, payload);
    // One step after another need not enter the loop: see the `Task.fn` benchmark.
    if (next?.op && next.op === Op.Step && !fiber.stop) next = startStep(fiber, next);
  } catch (cause) {
    next = fiber.defect(cause);
  }
  if (next) fiber.execute(next);
  fiber.scheduler.drain();
}

function fulfilled(fiber: Fiber, reading: Reading, value: unknown): Next {
  const { top, stop } = fiber;
  if (typeof reading === "string")
    return isWork(value) ? value : (stop?.halt ?? fiber.defect(notWork(reading, value, " from the promise")));
  // A shortcut past one Ok and one turn of the loop: see the Task benchmarks.
  return top && top.op <= Op.Block && !stop ? fiber.feed(top, value) : ok(value);
}

function rejected(fiber: Fiber, reading: Reading, cause: unknown): Next {
  return fiber.stop?.halt ?? (typeof reading === "function" ? err(reading(cause)) : fiber.defect(cause));
}
