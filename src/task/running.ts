import { INSPECT } from "../core/kind.js";
import { dropRejection } from "../core/misuse.js";
import type { Fiber } from "../runtime/fiber.js";
import { type Next, PROTOCOL } from "../runtime/instruction.js";
import { isDefect, type Outcome, toExit } from "../runtime/outcome.js";
import { cancelWith } from "../runtime/signal.js";
import type { Exit } from "../runtime/types.js";
import { suspend } from "../runtime/wait.js";
import { ASYNC_DISPOSE } from "./dispose.js";
import type { Implementation } from "../core/implementation.js";
import type { Running as PublicRunning } from "./types.js";

/** Makes a Task. It is passed in because the Task class imports this file. */
export type ToTask = (begin: (fiber: Fiber) => Next) => unknown;

type Tell = (outcome: Outcome) => void;

/** Follows a fiber that was started or forked, and sees to it that someone answers for its defect. */
export class Watch {
  // These are added when first needed: see the suspended task benchmarks.
  declare outcome?: Outcome;
  declare private waiters?: Set<Tell>;
  declare private promisedExit?: Promise<Exit>;
  declare private unhandled?: Promise<never>;
  /** How many answer for it: a fork's scope, whoever has touched `exit`, and each join that has not given up. */
  private claims = 0;

  constructor(
    readonly fiber: Fiber,
    private readonly toTask: ToTask,
  ) {
    fiber.scheduler.listen();
    fiber.onEnd = this.ended.bind(this);
  }

  /** Gives the watch to a `Running`, which holds it bound. */
  itself(): this {
    return this;
  }

  exit(): Promise<Exit> {
    return (this.promisedExit ??= new Promise((resolve) => {
      const waiters = this.claim();
      const tell: Tell = (outcome) => resolve(toExit(outcome));
      if (this.outcome) tell(this.outcome);
      else waiters.add(tell);
    }));
  }

  join(): unknown {
    const waiters = this.claim();
    // A join that has yet to run is left to receive the defect, and its first run takes that claim over.
    let runs = 0;
    return this.toTask((joiner) => {
      if (runs++ > 0) this.claim();
      if (this.outcome) return joined(joiner, this.outcome);
      const wake = suspend(joiner, "a join");
      const tell: Tell = (outcome) => wake(joined(joiner, outcome));
      waiters.add(tell);
      joiner.observe((_, outcome) => {
        waiters.delete(tell);
        if (!isDefect(outcome)) this.claims--;
        this.report();
        return outcome;
      });
      return undefined;
    });
  }

  ended(outcome: Outcome): void {
    this.outcome = outcome;
    this.report();
    for (const tell of this.waiters ?? []) tell(outcome);
  }

  private report(): void {
    const { outcome } = this;
    if (outcome && isDefect(outcome) && this.claims === 0) this.unhandled = Promise.reject(outcome.cause);
  }

  claim(): Set<Tell> {
    this.claims++;
    dropRejection(this.unhandled);
    return (this.waiters ??= new Set());
  }
}

/** The joiner was not cancelled, so to it a cancellation is a defect. A defect gets the time of the joiner's run. */
function joined(joiner: Fiber, outcome: Outcome): Outcome {
  if (!outcome.halted) return outcome;
  return outcome.defects ? outcome.seenAt(joiner.scheduler.tick()) : joiner.defect(outcome.cause);
}

/** What `start` and `fork` give. Its state is behind a function, where a reactive proxy does not follow. */
export class Running implements Implementation<Omit<PublicRunning<unknown>, symbol>> {
  readonly watch: () => Watch;

  constructor(watch: Watch) {
    this.watch = watch.itself.bind(watch);
  }

  /** Tells `dump` that it can read this run. */
  get protocol(): string {
    return PROTOCOL;
  }

  get exit(): Promise<Exit> {
    return this.watch().exit();
  }

  cancel(reason?: unknown): Promise<Exit> {
    const { outcome, fiber } = this.watch();
    if (!outcome) cancelWith(fiber, reason);
    return this.exit;
  }

  join(): unknown {
    return this.watch().join();
  }

  async [ASYNC_DISPOSE](): Promise<void> {
    const exit = await this.cancel();
    if (exit.kind === "thrown") throw exit.cause;
  }

  [INSPECT](): string {
    const { outcome, fiber } = this.watch();
    const ongoing = fiber.cancellations?.[0] ? "cancelling" : "running";
    return `Running (${outcome ? toExit(outcome).kind : ongoing})`;
  }
}
