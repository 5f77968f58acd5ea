import type { AnyTask, ErrOf, OkOf } from "../core/types.js";
import type { Task } from "../core/names.js";
import { ok } from "../result/result.js";
import { checkedCount, checkedWork } from "../task/arguments.js";
import { afterwards, suspend, type Wake } from "../runtime/wait.js";
import { primitive } from "../task/task.js";
import type { TaskLike } from "../task/types.js";

/** A place in a circular queue, which can be left in constant time. Alone, it points at itself. */
class Place {
  before: Place = this;
  after: Place = this;

  constructor(readonly wake?: Wake) {}

  /** Joins at the back of the queue that `head` stands for. */
  join(head: Place): void {
    this.before = head.before;
    this.after = head;
    head.before.after = this;
    head.before = this;
  }

  /** Tells whether it was in a queue. */
  leave(): boolean {
    if (this.after === this) return false;
    this.before.after = this.after;
    this.after.before = this.before;
    this.before = this.after = this;
    return true;
  }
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
  readonly #queue = new Place();
  #free: number;

  /** `permits` is a positive integer or `Infinity`. */
  constructor(permits: number) {
    this.#free = checkedCount("Semaphore", "permits", permits);
  }

  /**
   * A Task that waits for a permit, runs `task`, and gives the permit back however that ends.
   *
   * A cancelled waiter takes no permit. A step that a cancellation leaves behind holds none, unless it is
   * shielded.
   *
   * @example
   * ```ts
   * await new Semaphore(2).guard(Task.ok(1)).run(); // => Ok(1)
   * ```
   */
  guard<R extends TaskLike>(task: R): Task<OkOf<R>, ErrOf<R>>;
  guard(task: unknown): AnyTask {
    const work = checkedWork("Semaphore.guard", task);
    return primitive((fiber) => {
      if (this.#free > 0) {
        this.#free--;
        afterwards(fiber, () => this.#release());
        return work;
      }
      const place = new Place(suspend(fiber, "a Semaphore"));
      place.join(this.#queue);
      // One that is no longer in the queue was given a permit, even if a cancellation came before it could use it.
      afterwards(fiber, () => {
        if (!place.leave()) this.#release();
      });
      fiber.afterOk(() => work);
      return undefined;
    });
  }

  #release(): void {
    const first = this.#queue.after;
    if (first.leave()) first.wake?.(ok());
    else this.#free++;
  }
}
