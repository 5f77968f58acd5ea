import type { Task } from "../core/names.js";
import type { AnyTask, ErrOf, OkOf } from "../core/types.js";
import { checkedCount, checkedOptions, checkedWork, wrongNumber } from "../task/arguments.js";
import { primitive } from "../task/task.js";
import type { TaskLike } from "../task/types.js";
import { Permits } from "./permits.js";

/** The options of a Semaphore's `guard`. */
export interface SemaphoreGuardOptions {
  /** How many permits it takes at once: by default 1, and at most all that the Semaphore has. */
  readonly permits?: number | undefined;
}

/**
 * A limit on how many Tasks run at once, shared between runs. Waiters are served in order of arrival.
 *
 * It is not reentrant: guarded work that asks the same Semaphore again needs a second permit.
 *
 * @example
 * ```ts
 * const lock = new Semaphore(1);
 * const log: string[] = [];
 * const write = (name: string, ms: number) => lock.guard(Task.sleep(ms).tap(() => log.push(name)));
 * await Task.all([write("slow", 5), write("fast", 1)]).run(); // => Ok([undefined, undefined])
 * log; // => ["slow", "fast"]
 * ```
 */
export class Semaphore {
  /** The state is behind a function, where a reactive proxy does not follow. */
  private readonly permits: () => Permits;

  /** `permits` is a positive integer or `Infinity`. */
  constructor(permits: number) {
    const state = new Permits("a Semaphore", checkedCount("Semaphore", "permits", permits));
    this.permits = () => state;
  }

  /** How many permits a new arrival would get at once, so 0 while any Task waits. */
  get available(): number {
    return this.permits().available;
  }

  /** How many Tasks are waiting for permits. */
  get waiting(): number {
    return this.permits().waiters.size;
  }

  /**
   * A Task that waits for its permits, runs `task`, and gives them back however that ends.
   *
   * A cancelled waiter takes no permit. A step that a cancellation leaves behind holds none, unless it is
   * shielded. A waiter that needs several is not overtaken by one that needs fewer.
   *
   * @example
   * ```ts
   * const megabytes = new Semaphore(64);
   * const left = Task.ok().map(() => megabytes.available);
   * await megabytes.guard(left).run(); // => Ok(63)
   * await megabytes.guard(left, { permits: 24 }).run(); // => Ok(40)
   * megabytes.guard(left, { permits: 65 }); // throws RangeError
   * ```
   */
  guard<R extends TaskLike>(task: R, options?: SemaphoreGuardOptions): Task<OkOf<R>, ErrOf<R>>;
  guard(task: unknown, options?: unknown): AnyTask {
    const where = "Semaphore.guard";
    const work = checkedWork(where, task);
    const state = this.permits();
    const { permits = 1 } = checkedOptions(where, "permits: 2", options);
    const count = checkedCount(where, "permits", permits);
    if (count > state.total)
      throw wrongNumber(where, `permits to be at most the ${state.total} that it has`, count);
    return primitive((fiber) => state.hold(fiber, count, work));
  }
}
