import { isThenable } from "../core/kind.js";
import { blame } from "../core/misuse.js";
import { err, ok } from "../result/result.js";
import type { Fiber } from "./fiber.js";
import { isWork, type Next, notWork } from "./instruction.js";
import type { Halt } from "./outcome.js";
import type { StepContext } from "./types.js";
import type { Wait } from "./wait.js";

export type StepFunction = (context: StepContext) => unknown;
export type OnThrow = (cause: unknown) => unknown;

/** How to take the end of a promise. */
interface Reading<Operand> {
  onValue(fiber: Fiber, value: unknown, operand: Operand): Next;
  onRejection(fiber: Fiber, cause: unknown, operand: Operand): Next;
}

/** For `Task.try`: the value is an Ok's, and a rejection is an Err. */
const ATTEMPT: Reading<OnThrow> = {
  onValue: (fiber, value) => fiber.succeed(value),
  onRejection: (_, cause, onThrow) => err(onThrow(cause)),
};

/** For a callback that continues the program: the value is what to do next, and a rejection is a defect. */
const CONTINUATION: Reading<string> = {
  onValue: (fiber, value, where) =>
    isWork(value)
      ? value
      : (fiber.cancellation?.halt ?? fiber.defect(notWork(where, value, " from the promise"))),
  onRejection: (fiber, cause) => fiber.defect(cause),
};

/** For a cleanup or a `tap` callback: the value counts as if the callback had returned it. */
const EFFECT: Reading<undefined> = {
  onValue: runEffect,
  onRejection: (fiber, cause) => fiber.defect(cause),
};

interface Context {
  signal: AbortSignal | undefined;
}

/**
 * One call of a step, and the wait for its promise. It is also the proxy handler of the step's `{ signal }`, which
 * makes the signal only when it is read or copied. A getter of the object's own would cost ten times as much.
 */
export class Step<Operand = unknown> implements Wait, ProxyHandler<Context> {
  declare private controller?: AbortController;
  declare private leftBehindBy?: Halt;

  constructor(
    readonly reading: Reading<Operand>,
    readonly operand: Operand,
  ) {}

  get name(): string {
    return "a step";
  }

  get(context: Context, key: PropertyKey): unknown {
    if (key === "signal" && !this.controller) {
      context.signal = (this.controller = new AbortController()).signal;
      if (this.leftBehindBy) this.controller.abort(this.leftBehindBy.cause);
    }
    return context[key as keyof Context];
  }

  getOwnPropertyDescriptor(context: Context, key: PropertyKey): PropertyDescriptor | undefined {
    this.get(context, key);
    return Object.getOwnPropertyDescriptor(context, key);
  }

  cancel(fiber: Fiber, halt: Halt): void {
    if (this.controller) this.controller.abort(halt.cause);
    else {
      this.leftBehindBy = halt;
      // A fiber that waits for a step has a listener. The promise keeps it, so it lets go of the run.
      (fiber.listener as Listener).fiber = fiber.listener = undefined;
      fiber.resume(halt);
    }
  }

  call(f: StepFunction): unknown {
    // The handler fills the signal in before anyone can see that it is missing.
    return f(new Proxy({ signal: undefined }, this) as StepContext);
  }

  /** After a cancellation, a rejection is how the step stops, and is dropped. */
  rejected(fiber: Fiber, cause: unknown): Next {
    return fiber.cancellation?.halt ?? this.reading.onRejection(fiber, cause, this.operand);
  }
}

export function beginTry(fiber: Fiber, f: StepFunction, onThrow: OnThrow): Next {
  const step = new Step(ATTEMPT, onThrow);
  let value: unknown;
  try {
    value = step.call(f);
  } catch (cause) {
    return step.rejected(fiber, cause);
  }
  return isThenable(value) ? awaitPromise(fiber, value, step) : ok(value);
}

export function beginFrom(fiber: Fiber, f: StepFunction, where: string): Next {
  const step = new Step(CONTINUATION, where);
  const value = step.call(f);
  // A recursion through `Task.from` passes no frame that would look at the clock.
  if (!isWork(value) || value.ok === undefined) fiber.deadline?.poll();
  return follow(fiber, where, value, f, step);
}

/** Goes on with what a callback returned: a Task, a Result or a promise of one. */
export function follow(fiber: Fiber, where: string, value: unknown, callback: unknown, step?: Step): Next {
  if (isWork(value)) return value;
  if (!isThenable(value)) throw blame(notWork(where, value), callback);
  return awaitPromise(fiber, value, step ?? new Step(CONTINUATION, where));
}

/** Runs or awaits what a cleanup or a `tap` callback returned. Its Err has nowhere to go, so it is a defect. */
export function runEffect(fiber: Fiber, value: unknown): Next {
  if (isWork(value)) {
    fiber.observe((_, outcome) => (outcome.ok === false ? fiber.defect(outcome.error) : outcome));
    return value;
  }
  return isThenable(value) ? awaitPromise(fiber, value, new Step(EFFECT, undefined)) : ok();
}

/** The pair of callbacks that a fiber attaches to every promise, until it leaves one behind. */
export class Listener {
  // A bound method takes half the memory of a closure: see the suspended task benchmarks.
  readonly onValue = this.fulfilled.bind(this);
  readonly onRejection = this.rejected.bind(this);

  constructor(public fiber: Fiber | undefined) {}

  private fulfilled(value: unknown): void {
    this.settle(true, value);
  }

  private rejected(cause: unknown): void {
    this.settle(false, cause);
  }

  private settle(fulfilled: boolean, payload: unknown): void {
    const { fiber } = this;
    if (!fiber) return;
    const { scheduler } = fiber;
    // A fiber whose listener is attached waits for a step.
    const step = fiber.wait as Step;
    fiber.wait = undefined;
    let next: Next;
    try {
      next = fulfilled ? step.reading.onValue(fiber, payload, step.operand) : step.rejected(fiber, payload);
      // One step after another need not enter the loop: see the `Task.fn` benchmark.
      if (next?.begin === beginTry && !fiber.cancellation && !fiber.intercept)
        next = next.begin(fiber, next.first, next.second);
    } catch (cause) {
      next = fiber.defect(cause);
    }
    if (next) fiber.execute(next);
    scheduler.drain();
  }
}

function awaitPromise(fiber: Fiber, promise: PromiseLike<unknown>, step: Step): Next {
  const listener = (fiber.listener ??= new Listener(fiber));
  // The test is what `Promise.resolve` does first, without the call: see the Task benchmarks.
  const handled = (promise.constructor === Promise ? promise : Promise.resolve(promise)).then(
    listener.onValue,
    listener.onRejection,
  );
  fiber.track?.(handled);
  fiber.wait = step;
  return undefined;
}
