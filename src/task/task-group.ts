import type { ErrOf, OkOf } from "../core/types.js";
import type { Result } from "../index.js";
import { checkedWork } from "./arguments.js";
import { ASYNC_DISPOSE } from "./dispose.js";
import { runTask, startTask } from "./run.js";
import { abort } from "./runtime/abort-link.js";
import type { Fiber } from "./runtime/fiber.js";
import { primitive } from "./task.js";
import type { AsyncDisposer, Running, RunOptions, TaskLike } from "./types.js";

// eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unsafe-declaration-merging -- the class has the method, under a key that its type cannot name
export interface TaskGroup extends AsyncDisposer {}

// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging -- see above
export class TaskGroup {
  /** Each run, with the `cancel` calls that wait for it. */
  readonly #runs = new Map<Fiber, (() => void)[]>();

  get size(): number {
    return this.#runs.size;
  }

  run<R extends TaskLike>(task: R, options?: RunOptions): Promise<Result<OkOf<R>, ErrOf<R>>>;
  run(task: unknown, options?: unknown): unknown {
    return runTask(checkedWork("TaskGroup.run", task), options, (fiber) => this.#enrol(fiber));
  }

  start<R extends TaskLike>(task: R, options?: RunOptions): Running<OkOf<R>, ErrOf<R>>;
  start(task: unknown, options?: unknown): unknown {
    return startTask(checkedWork("TaskGroup.start", task), options, primitive, (fiber) => this.#enrol(fiber));
  }

  cancel(reason?: unknown): Promise<void> {
    return new Promise((resolve) => {
      let left = this.#runs.size;
      if (left === 0) resolve();
      for (const [fiber, waiters] of this.#runs) {
        waiters.push(() => {
          if (--left === 0) resolve();
        });
        abort(fiber, reason);
      }
    });
  }

  /** @internal */
  [ASYNC_DISPOSE](): Promise<void> {
    return this.cancel();
  }

  #enrol(fiber: Fiber): void {
    const waiters: (() => void)[] = [];
    const { onEnd } = fiber;
    this.#runs.set(fiber, waiters);
    fiber.scheduler.listen();
    fiber.onEnd = (outcome) => {
      this.#runs.delete(fiber);
      onEnd(outcome, fiber);
      for (const wake of waiters) wake();
    };
  }
}
