import { ok } from "../result/result.js";
import type { Fiber } from "./fiber.js";
import type { Next } from "./instruction.js";
import type { Halt, Outcome } from "./outcome.js";
import { startTimer } from "./timer.js";

/** What a suspended fiber is waiting for. */
export interface Wait {
  /** Says what, for `dump`. */
  readonly name: string;
  /** The fibers that it waits for, and that a cancellation goes on to. */
  readonly members?: Fiber[];
  /** How it will end, if it is now only waiting for its members' cleanup. */
  readonly ending?: Outcome | undefined;
  /** Acts on a cancellation of the fiber, in the run's own turn. It may be called more than once. */
  cancel?(fiber: Fiber, halt: Halt): void;
}

export type Wake = (next: Next) => void;

/** Calls one of our own functions when the work that is started next ends in any way. */
export function afterwards(fiber: Fiber, undo: () => unknown): void {
  fiber.observe((_, outcome) => {
    undo();
    return outcome;
  });
}

/** Suspends a fiber until it is cancelled, or the returned function is first called, from anywhere. */
export function suspend(fiber: Fiber, name: string): Wake {
  // Cloudflare's runtime ends a request that has no timer or I/O of its own, though another request may yet wake it.
  const host = (globalThis as { navigator?: { userAgent?: string } }).navigator?.userAgent;
  if (host === "Cloudflare-Workers") afterwards(fiber, startTimer(Number.MAX_VALUE, ok));
  const wait: Wait = { name, cancel: (_, halt) => fiber.resume(halt) };
  fiber.wait = wait;
  fiber.scheduler.listen();
  return (next) =>
    fiber.scheduler.post(() => {
      if (fiber.wait === wait) fiber.resume(next);
    });
}

export function sleepFor(fiber: Fiber, ms: number): Next {
  const wake = suspend(fiber, `a sleep of ${ms} ms`);
  afterwards(
    fiber,
    startTimer(ms, () => wake(ok())),
  );
  return undefined;
}
