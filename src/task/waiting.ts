import { isResult } from "../core/kind.js";
import type { AnyResult, AnyTask } from "../core/types.js";
import { misuse } from "../errors/misuse.js";
import type { Result, Task } from "../index.js";
import { ok } from "../result/result.js";
import { checkedFunction, checkedTime } from "./arguments.js";
import type { Outcome } from "./runtime/instruction.js";
import { cleanUpAfter } from "./runtime/scope.js";
import { sleepFor, suspend, type Wake } from "./runtime/wait.js";
import { primitive } from "./task.js";
import type { EventEmitterLike, EventTargetLike } from "./types.js";

export function sleep(ms: number): Task<void>;
export function sleep(ms: number): AnyTask {
  checkedTime("Task.sleep", "ms", ms);
  return primitive((fiber) => sleepFor(fiber, ms));
}

export function yieldNow(): Task<void> {
  return sleep(0);
}

export function never(): Task<never>;
export function never(): AnyTask {
  return sleep(Infinity);
}

export function fromCallback<T = void, E = never>(
  listen: (done: (result: Result<T, E>) => void) => (() => unknown) | void,
): Task<T, E>;
export function fromCallback(listen: (done: (result: AnyResult) => void) => unknown): AnyTask {
  checkedFunction("Task.fromCallback", listen);
  return primitive((fiber) => {
    const call: { outcome?: Outcome; wake?: Wake } = {};
    const stop = listen((result) => {
      if (call.outcome) return;
      call.outcome = isResult(result)
        ? result
        : fiber.defect(misuse("Task.fromCallback", "a Result", result, "Write done(ok(value))."));
      call.wake?.(call.outcome);
    });
    if (typeof stop === "function") {
      fiber.handle((outcome) => cleanUpAfter(fiber, outcome, () => (stop as () => unknown)(), undefined));
    }
    if (!call.outcome) call.wake = suspend(fiber);
    return call.outcome;
  });
}

export function fromEvent<Event>(target: EventTargetLike<Event>, name: string): Task<Event>;
export function fromEvent<T = unknown>(target: EventEmitterLike, name: string | symbol): Task<T>;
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
