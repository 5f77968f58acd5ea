import { ok } from "../result/result.js";
import type { Fiber, Wait } from "./fiber.js";
import type { Next, Outcome } from "./instruction.js";
import { startTimer } from "./timer.js";

export type Wake = (outcome: Outcome) => void;

/** Suspends a fiber until it is cancelled, or the returned function is first called, from anywhere. */
export function suspend(fiber: Fiber): Wake {
  const wait: Wait = { interrupt: (_, halt) => fiber.resume(halt) };
  fiber.wait = wait;
  fiber.scheduler.listen();
  return (outcome) =>
    fiber.scheduler.post(() => {
      if (fiber.wait === wait) fiber.resume(outcome);
    });
}

/** Calls one of our own functions when the work that is started next ends in any way. */
export function afterwards(fiber: Fiber, undo: () => unknown): void {
  fiber.handle((outcome) => {
    undo();
    return outcome;
  });
}

export function sleepFor(fiber: Fiber, ms: number): Next {
  const wake = suspend(fiber);
  afterwards(
    fiber,
    startTimer(ms, () => wake(ok())),
  );
  return undefined;
}
