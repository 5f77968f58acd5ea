import type { AnyTask, ErrOf, OkOf } from "../core/types.js";
import { checkOptionalFunction, misuse } from "../errors/misuse.js";
import type { Task } from "../index.js";
import { ok } from "../result/result.js";
import { checkedFunction, checkedWork } from "./arguments.js";
import { ASYNC_DISPOSE, DISPOSE } from "./dispose.js";
import { shield } from "./runtime/cancellation.js";
import { type Cleanup, scopeOf } from "./runtime/scope.js";
import { primitive } from "./task.js";
import type { Disposer, Exit, Infallible, TaskLike } from "./types.js";

export function defer<X>(cleanup: (exit: Exit) => X & Infallible<X>): Task<void>;
export function defer(cleanup: Cleanup): AnyTask {
  checkedFunction("Task.defer", cleanup);
  return primitive((fiber) => {
    scopeOf(fiber).defer(cleanup);
    return ok();
  });
}

function disposerOf(resource: unknown): Cleanup {
  // As with `using`, there is nothing to release in null or undefined.
  if (resource === null || resource === undefined) return () => undefined;
  const methods = resource as Record<symbol, unknown>;
  const dispose = methods[ASYNC_DISPOSE] ?? methods[DISPOSE];
  if (typeof dispose === "function") return (): unknown => dispose.call(resource);
  throw misuse("Task.use", "a disposable value", resource, "Pass a release function.");
}

export function use<R extends TaskLike, X>(
  acquire: R,
  release: (value: OkOf<R>, exit: Exit) => X & Infallible<X>,
): Task<OkOf<R>, ErrOf<R>>;
export function use<R extends TaskLike<Disposer | null | undefined>>(acquire: R): Task<OkOf<R>, ErrOf<R>>;
export function use(acquire: unknown, release?: (value: unknown, exit: Exit) => unknown): AnyTask {
  const work = checkedWork("Task.use", acquire);
  checkOptionalFunction("Task.use", release);
  return primitive((fiber) => {
    shield(fiber);
    fiber.chain((acquired) => {
      const { value } = acquired;
      scopeOf(fiber).defer(release ? (exit) => release(value, exit) : disposerOf(value));
      return acquired;
    });
    return work;
  });
}

export function signal(): Task<AbortSignal>;
export function signal(): AnyTask {
  return primitive((fiber) => {
    const controller = new AbortController();
    // Made now if need be, because it is the scope's end that lets go of the signal.
    scopeOf(fiber);
    (fiber.watchers ??= []).push({ askedAt: fiber.scheduler.tick(), controller });
    return ok(controller.signal);
  });
}
