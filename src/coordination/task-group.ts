import type { ErrOf, OkOf } from "../core/types.js";
import type { Result } from "../core/names.js";
import { checkedWork } from "../task/arguments.js";
import { ASYNC_DISPOSE } from "../task/dispose.js";
import { runTask, startTask } from "../task/run.js";
import { cancelWith } from "../runtime/signal.js";
import type { Fiber } from "../runtime/fiber.js";
import { PROTOCOL } from "../runtime/instruction.js";
import { primitive } from "../task/task.js";
import type { Running, RunOptions, TaskLike } from "../task/types.js";

/** Each run, with the `cancel` calls that wait for it. */
type Runs = Map<Fiber, (() => void)[]>;

/**
 * Keeps track of independent runs, such as a server's requests, so that they can be cancelled together.
 *
 * One run's failure does not affect the others. `await using` calls `cancel`.
 *
 * @example
 * ```ts
 * const group = new TaskGroup();
 * const running = group.start(Task.never());
 * await group.cancel("shutdown");
 * await running.exit; // => {kind: "cancelled", reason: "shutdown"}
 * ```
 */
export class TaskGroup {
  /**
   * It is behind a function, where a reactive proxy does not follow.
   * @internal
   */
  readonly runs: () => Runs;

  constructor() {
    const runs: Runs = new Map();
    this.runs = () => runs;
  }

  /**
   * Tells `dump` that it can read these runs.
   * @internal
   */
  get protocol(): string {
    return PROTOCOL;
  }

  /** How many of its runs have not ended. A run counts until its cleanup is done. */
  get size(): number {
    return this.runs().size;
  }

  /**
   * Does what `task.run(options)` does, as a member of the group.
   *
   * @example
   * ```ts
   * await new TaskGroup().run(Task.ok(1)); // => Ok(1)
   * ```
   */
  run<R extends TaskLike>(task: R, options?: RunOptions): Promise<Result<OkOf<R>, ErrOf<R>>>;
  run(task: unknown, options?: unknown): unknown {
    return runTask(checkedWork("TaskGroup.run", task), options, enrolIn(this.runs()));
  }

  /**
   * Does what `task.start(options)` does, as a member of the group.
   *
   * @example
   * ```ts
   * await new TaskGroup().start(Task.ok(1)).exit; // => {kind: "ok", value: 1}
   * ```
   */
  start<R extends TaskLike>(task: R, options?: RunOptions): Running<OkOf<R>, ErrOf<R>>;
  start(task: unknown, options?: unknown): unknown {
    return startTask(checkedWork("TaskGroup.start", task), options, primitive, enrolIn(this.runs()));
  }

  /**
   * Cancels all that is running, and resolves after their cleanup. The default reason is an `AbortError`.
   *
   * It never rejects: a defect goes to the owner of that run. The group stays usable, and later runs are not
   * affected.
   *
   * @example
   * ```ts
   * const group = new TaskGroup();
   * group.start(Task.never());
   * group.size; // => 1
   * await group.cancel();
   * group.size; // => 0
   * ```
   */
  cancel(reason?: unknown): Promise<void> {
    return new Promise((resolve) => {
      let left = this.runs().size;
      if (left === 0) resolve();
      for (const [fiber, waiters] of this.runs()) {
        waiters.push(() => {
          if (--left === 0) resolve();
        });
        cancelWith(fiber, reason);
      }
    });
  }

  /** Lets `await using` call `cancel`. */
  declare [Symbol.asyncDispose]: () => Promise<void>;

  // The same method at run time. The cast keeps this key, which TypeScript 5.4 refuses, out of the declarations.
  [ASYNC_DISPOSE as never](): Promise<void> {
    return this.cancel();
  }
}

function enrolIn(runs: Runs): (fiber: Fiber) => void {
  return (fiber) => {
    const waiters: (() => void)[] = [];
    const { onEnd } = fiber;
    runs.set(fiber, waiters);
    fiber.scheduler.listen();
    fiber.onEnd = (outcome) => {
      runs.delete(fiber);
      onEnd?.(outcome, fiber);
      // A run that fails with an Error settles three microtasks later, and `cancel` resolves after it.
      for (const wake of waiters) void Promise.resolve().then().then().then(wake);
    };
  };
}
