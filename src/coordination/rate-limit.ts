import type { AnyTask, ErrOf, OkOf } from "../core/types.js";
import type { Task } from "../core/names.js";
import { ok } from "../result/result.js";
import { checkedCount, checkedOptions, checkedTime, checkedWork } from "../task/arguments.js";
import { from } from "../task/create.js";
import { Semaphore } from "./semaphore.js";
import type { RateLimitOptions, TaskLike } from "../task/types.js";
import { sleep } from "../task/waiting.js";

/**
 * A limit on how often Tasks start, shared between runs: at most `limit` in any `per` milliseconds.
 *
 * Waiters are served in order of arrival. It does not limit how many run at once: for that, use a
 * `Semaphore`.
 *
 * @example
 * ```ts
 * const rate = new RateLimit({ limit: 2, per: 10 });
 * await Task.traverse([1, 2, 3], (id) => rate.guard(Task.ok(id))).run(); // => Ok([1, 2, 3])
 * ```
 */
export class RateLimit {
  /** Waits for the next free start. Only the first in line has a timer, so none is left when nobody waits. */
  readonly #turn: Task<void>;

  /** `limit` is a positive integer or `Infinity`, and `per` is in milliseconds. */
  constructor(options: RateLimitOptions) {
    const given = checkedOptions("RateLimit", "limit: 10, per: 1000", options);
    const limit = checkedCount("RateLimit", "limit", given.limit);
    const per = checkedTime("RateLimit", "per", given.per);
    // The times of the last `limit` starts, as a ring.
    const starts: number[] = [];
    let oldest = 0;

    const takeStart: Task<void> = from(() => {
      const now = performance.now();
      const wait = (starts[oldest] ?? NaN) + per - now;
      // A timer can fire a little early, so the clock is asked again.
      if (wait > 0) return sleep(Math.ceil(wait)).and(takeStart);
      if (limit < Infinity) {
        starts[oldest] = now;
        oldest = (oldest + 1) % limit;
      }
      return ok();
    });
    this.#turn = new Semaphore(1).guard(takeStart);
  }

  /**
   * A Task that waits for a free start, then runs `task`. A cancelled waiter uses up no start.
   *
   * To count each attempt, put `retry` outside the guard.
   *
   * @example
   * ```ts
   * await new RateLimit({ limit: 1, per: 1000 }).guard(Task.ok(1)).run(); // => Ok(1)
   * ```
   */
  guard<R extends TaskLike>(task: R): Task<OkOf<R>, ErrOf<R>>;
  guard(task: TaskLike): AnyTask {
    checkedWork("RateLimit.guard", task);
    return this.#turn.and(task);
  }
}
