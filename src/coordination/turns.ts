import type { Fiber } from "../runtime/fiber.js";
import { instruction, type Next } from "../runtime/instruction.js";
import type { Outcome } from "../runtime/outcome.js";
import { type Waiter, Waiters } from "./waiters.js";

type Act = () => Next;

/**
 * Lets fibers do, one by one and in order of arrival, something that cannot be undone.
 *
 * Nothing is done on a waiter's behalf. The first is woken and acts in its own turn, so one that is cancelled before
 * that has done nothing, and the wake-up passes to the next.
 */
export class Turns {
  private readonly waiters: Waiters<Act>;
  private woken: Waiter<Act> | undefined = undefined;

  /** Once `isReady` holds, only an act may end that. */
  constructor(
    name: string,
    private readonly isReady: () => boolean,
  ) {
    this.waiters = new Waiters(name);
  }

  /** Whether a new arrival would act at once. */
  get isOpen(): boolean {
    return this.waiters.size === 0 && this.isReady();
  }

  take(fiber: Fiber, act: Act): Next {
    return this.isOpen ? actInTime(fiber, act) : this.waiters.wait(fiber, act, this.leave);
  }

  /** Must follow whatever may have made it ready. */
  wakeFirst(): void {
    const first = this.waiters.first?.value;
    if (first === this.woken) return;
    this.woken = this.isReady() ? first : undefined;
    this.woken?.wake(this.turn);
  }

  /**
   * What the first waiter is woken with, and so it is `woken` while this runs. A cancelled fiber begins no instruction,
   * whereas a timeout may let an Ok through.
   */
  private readonly turn = instruction((fiber) => actInTime(fiber, (this.woken as Waiter<Act>).want));

  private readonly leave = (outcome: Outcome): Next => {
    this.wakeFirst();
    return outcome;
  };
}

/** A deadline that has passed unnoticed would be noticed just after the act, and might drop what that gave. */
function actInTime(fiber: Fiber, act: Act): Next {
  fiber.deadline?.poll();
  const { cancellation } = fiber;
  return cancellation && !cancellation.keepsOk ? cancellation.halt : act();
}
