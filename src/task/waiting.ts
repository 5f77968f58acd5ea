import { checkAnswer } from "../core/answer.js";
import { isResult } from "../core/kind.js";
import type { AnyResult, AnyTask } from "../core/types.js";
import { checkFunction, misuse } from "../core/misuse.js";
import type { Result, Task } from "../core/names.js";
import { ok } from "../result/result.js";
import { checkedTime } from "./arguments.js";
import { cleanUpAfter } from "../runtime/cleanup.js";
import type { Outcome } from "../runtime/outcome.js";
import { sleepFor, suspend, type Wake } from "../runtime/wait.js";
import { primitive } from "./task.js";
import type { EventEmitterLike, EventOf, EventTargetLike } from "./types.js";

/**
 * Waits `ms` milliseconds. A cancellation clears the timer.
 *
 * A negative time is 0. `Infinity` and times past 2³¹ are honoured, and `NaN` is a `RangeError`.
 *
 * @example
 * ```ts
 * await Task.sleep(5).and(ok("later")).run(); // => Ok("later")
 * ```
 */
export function sleep(ms: number): Task<void>;
export function sleep(ms: number): AnyTask {
  checkedTime("Task.sleep", "ms", ms);
  return primitive((fiber) => sleepFor(fiber, ms));
}

/**
 * Lets timers and I/O run. Put it in a long loop of steps that never wait, which would hold the thread.
 *
 * It takes a turn of the timers, which is about a millisecond.
 *
 * @example
 * ```ts
 * const order: string[] = [];
 * const run = Task.yieldNow().tap(() => order.push("task")).run();
 * order.push("caller");
 * await run; // => Ok(undefined)
 * order; // => ["caller", "task"]
 * ```
 */
export function yieldNow(): Task<void> {
  return sleep(0);
}

/**
 * Waits until it is cancelled. It holds no timer, so it does not keep a process alive.
 *
 * @example
 * ```ts
 * await Task.never().start().cancel("stop"); // => {kind: "cancelled", reason: "stop"}
 * ```
 */
export function never(): Task<never>;
export function never(): AnyTask {
  return sleep(Infinity);
}

/**
 * A Task from a callback API. It calls `listen` at each run, and ends at the first call of `done(result)`.
 *
 * If `listen` returns a function, that is called once when the Task ends in any way. The compiler cannot
 * infer types from calls of `done`, so give them as type arguments.
 *
 * @example
 * ```ts
 * const later = Task.fromCallback<string, "Failed">((done) => {
 *   const timer = setTimeout(() => done(ok("rang")), 1);
 *   return () => clearTimeout(timer);
 * });
 * await later.run(); // => Ok("rang")
 * ```
 */
export function fromCallback<T = void, E = never>(
  listen: (done: (result: Result<T, E>) => void) => (() => unknown) | void,
): Task<T, E>;
export function fromCallback(listen: (done: (result: AnyResult) => void) => unknown): AnyTask {
  checkFunction("Task.fromCallback", listen);
  return primitive((fiber) => {
    const call: { outcome?: Outcome; wake?: Wake } = {};
    const stop = listen((result) => {
      if (call.outcome) return;
      call.outcome = isResult(result)
        ? result
        : fiber.defect(misuse("Task.fromCallback", "a Result", result, "Write done(ok(value))."));
      call.wake?.(call.outcome);
    });
    checkAnswer("Task.fromCallback", stop);
    if (typeof stop === "function") {
      fiber.observe((_, outcome) => cleanUpAfter(fiber, outcome, () => (stop as () => unknown)()));
    }
    if (!call.outcome) call.wake = suspend(fiber, "a callback or an event");
    return call.outcome;
  });
}

/**
 * Waits for the next event of an `EventTarget`.
 *
 * It listens from the start of each run, and stops when the Task ends in any way. The event has the type that
 * the target's `on…` property takes, if there is one.
 *
 * @example
 * ```ts
 * const target = new EventTarget();
 * const next = Task.fromEvent(target, "ping").map((event) => event.type).run();
 * target.dispatchEvent(new Event("ping"));
 * await next; // => Ok("ping")
 * ```
 */
export function fromEvent<Target extends EventTargetLike, Name extends string>(
  target: Target,
  name: Name,
): Task<EventOf<Target, Name>>;
/**
 * Waits for the next event of an emitter, and gives its first argument, whose type `T` is taken on trust.
 *
 * An `"error"` event has no special meaning: race a second `fromEvent` against it. A target that also has
 * `addEventListener` is used as an `EventTarget`.
 *
 * @example
 * ```ts
 * import { EventEmitter } from "node:events";
 *
 * const emitter = new EventEmitter();
 * const next = Task.fromEvent<number>(emitter, "count").run();
 * emitter.emit("count", 3);
 * await next; // => Ok(3)
 * ```
 */
export function fromEvent<T = unknown>(
  target: EventTargetLike | EventEmitterLike,
  name: string | symbol,
): Task<T>;
export function fromEvent(target: unknown, name: unknown): AnyTask {
  type Method = (name: unknown, listener: unknown) => unknown;
  const methods = Object(target) as Partial<Record<string, Method>>;
  const add = methods.addEventListener ?? methods.on;
  const remove = methods.addEventListener
    ? methods.removeEventListener
    : (methods.off ?? methods.removeListener);
  if (!add || !remove) throw misuse("Task.fromEvent", "an EventTarget or an emitter", target);
  if (typeof name !== "string" && typeof name !== "symbol")
    throw misuse("Task.fromEvent", "an event's name", name);
  return fromCallback<unknown>((done) => {
    const listener = (event: unknown): void => done(ok(event));
    add.call(target, name, listener);
    return () => void remove.call(target, name, listener);
  });
}
