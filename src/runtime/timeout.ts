import { err } from "../result/result.js";
import { type Boundary, cancel, LENIENT, withdraw } from "./cancellation.js";
import type { Fiber } from "./fiber.js";
import { Handler } from "./frame.js";
import type { Next } from "./instruction.js";
import type { Outcome } from "./outcome.js";
import { UNLESS_CANCELLED } from "./scope.js";
import { timedOut } from "./timed-out.js";
import { now, startTimer } from "./timer.js";

/** Puts a deadline on the work that the fiber starts next. */
export class Timeout extends Handler implements Boundary {
  readonly shields: number;
  readonly enteredAt: number;
  /** The deadline by the two clocks. Fake timers may drive only one, and then decide alone. */
  due: number;
  private readonly dueDate: number;
  private readonly outer: Fiber["deadline"];
  private readonly stopTimer: () => void;

  constructor(
    private readonly fiber: Fiber,
    readonly ms: number,
  ) {
    super("timeout");
    const { scheduler, deadline } = fiber;
    // No timer fires in less than a millisecond.
    const length = Math.max(ms, 1);
    this.shields = fiber.shields;
    this.enteredAt = scheduler.tick();
    this.due = now() + length;
    this.dueDate = Date.now() + length;
    this.outer = deadline;
    if (!deadline || deadline.due > this.due) fiber.deadline = this;
    scheduler.listen();
    // Posted, so that a wake-up that came before the deadline is acted on first.
    this.stopTimer = startTimer(ms, () => scheduler.post(() => this.expire()));
    fiber.push(this);
    fiber.openScope(UNLESS_CANCELLED);
  }

  /** Notices the deadline between steps that never let a timer run. */
  poll(): void {
    if (Date.now() > this.dueDate && now() > this.due) this.expire();
  }

  private expire(): void {
    const { fiber, ms } = this;
    if (this.due < Infinity) cancel(fiber, fiber.cancelled(timedOut(fiber, ms)), this, LENIENT);
    this.due = Infinity;
  }

  protected onOutcome(fiber: Fiber, outcome: Outcome): Next {
    this.due = Infinity;
    this.stopTimer();
    fiber.deadline = this.outer;
    return withdraw(fiber, this) && outcome.halted && !outcome.defects ? err(outcome.cause) : outcome;
  }
}
