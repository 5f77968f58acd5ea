import { ok } from "../result/result.js";
import { cleanUpAfter } from "../runtime/cleanup.js";
import type { Fiber } from "../runtime/fiber.js";
import type { Next } from "../runtime/instruction.js";
import { isDefect, type Outcome } from "../runtime/outcome.js";
import { cancelWith } from "../runtime/signal.js";
import { primitive } from "../task/task.js";
import { Waiters } from "./waiters.js";

/** Keeps the cost of looking for a cycle constant, however deep the loads are nested. */
const LONGEST_WALK = 100;

/** One run of a TaskCache's load, which lasts as long as any caller waits for it. */
export class SharedRun {
  readonly fiber: Fiber;
  private readonly callers = new Waiters<undefined>("a TaskCache");
  private outcome: Outcome | undefined = undefined;

  /**
   * It borrows the scheduler of its first caller, which gives it that caller's context, and lets loads nest in constant
   * stack. No scope holds it, so no cancellation of the caller reaches it. `close` ends the sharing, and may be called twice.
   */
  constructor(
    firstCaller: Fiber,
    private readonly close: () => void,
  ) {
    this.fiber = firstCaller.spawn((outcome) => {
      this.outcome = outcome;
      close();
      for (let entry = this.callers.first; entry; entry = entry.after) entry.value.wake(ok());
    });
    this.fiber.deadline = undefined;
  }

  /** Whether this run has started the fiber, also through other loads. */
  contains(fiber: Fiber): boolean {
    let next: Fiber | undefined = fiber;
    for (let left = LONGEST_WALK; next && next !== this.fiber && left > 0; left--) next = next.parent;
    return next === this.fiber;
  }

  join(caller: Fiber): Next {
    return this.callers.wait(caller, undefined, (woken) => {
      // Traces must not list a caller that has moved on.
      if (this.fiber.parent === caller) this.fiber.parent = undefined;
      if (this.outcome) return seenBy(caller, this.outcome);
      if (!woken.halted || this.callers.size > 0) return woken;
      this.close();
      cancelWith(this.fiber, woken.cause);
      return cleanUpAfter(caller, woken, () => primitive(() => this.waitForCleanup(caller)));
    });
  }

  private waitForCleanup(caller: Fiber): Next {
    return this.callers.wait(caller, undefined, () =>
      this.outcome && isDefect(this.outcome) ? seenBy(caller, this.outcome) : ok(),
    );
  }
}

/** A caller that was cancelled too late to leave is given it too. The loop then drops all but a defect. */
const seenBy = (caller: Fiber, outcome: Outcome): Outcome =>
  outcome.halted ? outcome.seenAt(caller.scheduler.tick()) : outcome;
