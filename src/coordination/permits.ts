import { ok } from "../result/result.js";
import type { Fiber } from "../runtime/fiber.js";
import type { Next, Work } from "../runtime/instruction.js";
import { afterwards } from "../runtime/wait.js";
import { Waiters } from "./waiters.js";

/** Permits, first come, first served. They can be given back, so a waiter is handed its own as soon as they are free. */
export class Permits {
  readonly waiters: Waiters<number>;
  private free: number;

  constructor(
    name: string,
    readonly total: number,
  ) {
    this.waiters = new Waiters(name);
    this.free = total;
  }

  get available(): number {
    return this.waiters.size > 0 ? 0 : this.free;
  }

  /** Runs `work` while the fiber holds `count` permits. */
  hold(fiber: Fiber, count: number, work: Work): Next {
    // Infinity less Infinity would be NaN.
    if (this.total === Infinity) return work;
    if (count <= this.available) {
      this.free -= count;
      afterwards(fiber, () => this.release(count));
      return work;
    }
    this.waiters.wait(fiber, count, (outcome, served) => {
      // One that leaves with none may have been holding up smaller requests.
      this.release(served ? count : 0);
      return outcome;
    });
    fiber.afterOk(() => work);
    return undefined;
  }

  private release(count: number): void {
    this.free += count;
    for (let first; (first = this.waiters.first) && first.value.want <= this.free;) {
      this.waiters.remove(first);
      this.free -= first.value.want;
      first.value.wake(ok());
    }
  }
}
