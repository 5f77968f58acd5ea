import type { Task } from "../core/names.js";
import type { AnyTask, ErrOf, OkOf } from "../core/types.js";
import { checkedCount, checkedOptions, checkedTime, checkedWork } from "../task/arguments.js";
import { primitive } from "../task/task.js";
import type { RateLimitOptions, TaskLike } from "../task/types.js";
import { Starts } from "./starts.js";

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
  /** The state is behind a function, where a reactive proxy does not follow. */
  private readonly starts: () => Starts;

  /** `limit` is a positive integer or `Infinity`, and `per` is in milliseconds. */
  constructor(options: RateLimitOptions) {
    const { limit, per } = checkedOptions("RateLimit", "limit: 10, per: 1000", options);
    const starts = new Starts(
      checkedCount("RateLimit", "limit", limit),
      checkedTime("RateLimit", "per", per),
    );
    this.starts = () => starts;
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
  guard(task: unknown): AnyTask {
    const work = checkedWork("RateLimit.guard", task);
    const starts = this.starts();
    return primitive((fiber) => {
      fiber.afterOk(() => work);
      return starts.take(fiber);
    });
  }

  /**
   * Lets nothing start for `ms` milliseconds, not even the Tasks that already wait: for a `Retry-After`.
   *
   * It never shortens a pause, and does not touch work that has started.
   *
   * @example
   * ```ts
   * const rate = new RateLimit({ limit: 100, per: 1000 });
   * rate.pause(60_000);
   * await rate.guard(Task.ok(1)).timeout(5).mapErr((error) => error._tag).run(); // => Err("TimedOut")
   * ```
   */
  pause(ms: number): void {
    this.starts().pause(checkedTime("RateLimit.pause", "ms", ms));
  }
}
