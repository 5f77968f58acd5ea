import type { Fiber } from "./fiber.js";
import { Handler } from "./frame.js";
import type { Next } from "./instruction.js";
import type { Outcome } from "./outcome.js";
import { Scheduler } from "./scheduler.js";

/** Each `provide` that begins at once uses the JavaScript stack, so one in this many begins a microtask later. */
const HOP_EVERY = 64;

/** Takes a fiber back to its scheduler. It stays the same fiber throughout, so all else passes through unchanged. */
class Visit extends Handler {
  private readonly home: Scheduler;

  constructor(fiber: Fiber) {
    super("provide");
    this.home = fiber.scheduler;
    fiber.push(this);
  }

  protected onOutcome(fiber: Fiber, outcome: Outcome): Next {
    return move(fiber, this.home, outcome);
  }
}

function move(fiber: Fiber, scheduler: Scheduler, next: Next): Next {
  fiber.scheduler = scheduler;
  scheduler.post(() => fiber.execute(next));
  return undefined;
}

/** Runs work in the async context of another scheduler of the same run. */
export function runIn(fiber: Fiber, scheduler: Scheduler, work: Next): Next {
  new Visit(fiber);
  return move(fiber, scheduler, work);
}

/** Runs work in the async context in which `enter` calls its callback. */
export function runInside(fiber: Fiber, enter: (callback: () => void) => unknown, work: Next): Next {
  let calls = 0;
  fiber.scheduler.listen();
  enter(() => {
    if (calls++) return;
    const inner = new Scheduler(fiber.scheduler);
    inner.listen();
    runIn(fiber, inner, work);
    if ((inner.depth ?? 0) % HOP_EVERY) inner.drain();
  });
  // Nothing could end or cancel a fiber that waited for the callback. Counting this turns a late call away.
  if (!calls++) throw new TypeError("provide: expected run to call its callback at once");
  return undefined;
}
