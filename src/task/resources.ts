import type { AnyTask, ErrOf, OkOf } from "../core/types.js";
import { checkFunction, checkOptionalFunction, misuse } from "../core/misuse.js";
import type { Task } from "../core/names.js";
import { ok } from "../result/result.js";
import { checkedWork } from "./arguments.js";
import { ASYNC_DISPOSE, DISPOSE } from "./dispose.js";
import { Shield } from "../runtime/cancellation.js";
import type { Cleanup } from "../runtime/cleanup.js";
import { primitive } from "./task.js";
import type { Disposer, Effect, Exit, TaskLike } from "./types.js";

/**
 * Has `cleanup(exit)` run, shielded, when the scope ends. Cleanups run in reverse order.
 *
 * The scope is the nearest block, item of `traverse` or `forEach`, forked child or cleanup, or else the run.
 * A promise that `cleanup` returns is awaited, and a Task is run, which must not be able to fail.
 *
 * @example
 * ```ts
 * const log: string[] = [];
 * const block = Task.gen(function* () {
 *   yield* Task.defer((exit) => log.push(exit.kind));
 *   log.push("body");
 *   return err("bad");
 * });
 * await block.run(); // => Err("bad")
 * log; // => ["body", "err"]
 * ```
 */
export function defer<Failure = never>(cleanup: (exit: Exit) => Effect<Failure>): Task<void>;
export function defer(cleanup: Cleanup): AnyTask {
  checkFunction("Task.defer", cleanup);
  return primitive((fiber) => {
    fiber.nearestScope().hold(fiber, { cleanup });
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

/**
 * Runs `acquire` shielded, and has `release(value, exit)` run when the scope ends.
 *
 * A block cannot hand out what it acquired, but a plain function that returns `Task.use(…)` can. What
 * `release` returns is treated as in `Task.defer`.
 *
 * @example
 * ```ts
 * const closed: string[] = [];
 * const open = (name: string) => Task.use(Task.ok(name), (file) => closed.push(file));
 * const block = Task.gen(function* () {
 *   return ok([yield* open("a"), yield* open("b")].length);
 * });
 * await block.run(); // => Ok(2)
 * closed; // => ["b", "a"]
 * ```
 */
export function use<R extends TaskLike, Failure = never>(
  acquire: R,
  release: (value: OkOf<R>, exit: Exit) => Effect<Failure>,
): Task<OkOf<R>, ErrOf<R>>;
/**
 * Runs `acquire` shielded, and disposes of its value when the scope ends.
 *
 * It calls `Symbol.asyncDispose`, or else `Symbol.dispose`. As with `using`, `null` and `undefined` need
 * neither.
 *
 * @example
 * ```ts
 * let closed = false;
 * const file = { [Symbol.dispose]: () => (closed = true) };
 * await Task.use(Task.ok(file)).map(() => closed).run(); // => Ok(false)
 * closed; // => true
 * ```
 */
export function use<R extends TaskLike<Disposer | null | undefined>>(acquire: R): Task<OkOf<R>, ErrOf<R>>;
export function use(acquire: unknown, release?: (value: unknown, exit: Exit) => unknown): AnyTask {
  const work = checkedWork("Task.use", acquire);
  checkOptionalFunction("Task.use", release);
  return primitive((fiber) => {
    new Shield(fiber);
    fiber.afterOk((_, value) => {
      const cleanup: Cleanup = release ? (exit) => release(value, exit) : disposerOf(value);
      fiber.nearestScope().hold(fiber, { cleanup });
      return ok(value);
    });
    return work;
  });
}

/**
 * Gives a signal that aborts if the code that asked is cancelled before its scope ends.
 *
 * It is for work that spans several steps, such as a `fetch` and then its body. Using it does not make a step
 * waited for.
 *
 * @example
 * ```ts
 * const signals: AbortSignal[] = [];
 * const block = Task.gen(function* () {
 *   signals.push(yield* Task.signal());
 *   yield* Task.never();
 * });
 * await block.start().cancel();
 * signals[0]?.aborted; // => true
 * ```
 */
export function signal(): Task<AbortSignal>;
export function signal(): AnyTask {
  return primitive((fiber) => {
    const controller = new AbortController();
    fiber.nearestScope().hold(fiber, { controller });
    return ok(controller.signal);
  });
}
