import { TimedOut } from "../errors/timed-out.js";
import { err } from "../result/result.js";
import { type Boundary, cancel, withdraw } from "../runtime/cancellation.js";
import type { Fiber } from "../runtime/fiber.js";
import { startTimer } from "../runtime/timer.js";

/** Puts a deadline on the work that the fiber starts next. */
export function startTimeout(fiber: Fiber, ms: number): void {
  const { scheduler } = fiber;
  const boundary: Boundary = { shields: fiber.shields, enteredAt: scheduler.tick(), below: fiber.top };
  let ended = false;
  scheduler.listen();
  // Posted, so that a wake-up that came before the deadline is acted on first.
  const stopTimer = startTimer(ms, () =>
    scheduler.post(() => {
      if (!ended) cancel(fiber, fiber.cancellation(new TimedOut({ ms })), boundary, true);
    }),
  );
  fiber.handle((outcome) => {
    ended = true;
    stopTimer();
    return withdraw(fiber, boundary) && outcome.op && !outcome.defects ? err(outcome.cause) : outcome;
  });
}
