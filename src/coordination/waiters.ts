import type { Fiber } from "../runtime/fiber.js";
import type { Next } from "../runtime/instruction.js";
import type { Outcome } from "../runtime/outcome.js";
import { suspend, type Wake } from "../runtime/wait.js";
import { Queue } from "./queue.js";

export interface Waiter<Want> {
  readonly want: Want;
  readonly wake: Wake;
}

/** Goes on for a waiter that is leaving. It was `served` if someone else has taken it out of the queue. */
type Leave = (outcome: Outcome, served: boolean) => Next;

/** The fibers, of any run, that wait for one shared thing. */
export class Waiters<Want> extends Queue<Waiter<Want>> {
  /** `name` is what `dump` says that they wait for. */
  constructor(private readonly name: string) {
    super();
  }

  /** Suspends a fiber at the back. It leaves when it is cancelled, or the work that it is woken with has ended. */
  wait(fiber: Fiber, want: Want, leave: Leave): Next {
    const entry = this.add({ want, wake: suspend(fiber, this.name) });
    fiber.observe((_, outcome) => leave(outcome, !this.remove(entry)));
    return undefined;
  }
}
