import { dropRejection } from "../core/misuse.js";
import { ASYNC_DISPOSE } from "./dispose.js";
import { abort } from "../runtime/abort-link.js";
import type { Fiber } from "../runtime/fiber.js";
import type { Outcome, Primitive } from "../runtime/instruction.js";
import { isDefect, toExit } from "../runtime/outcome.js";
import { afterwards, suspend, type Wake } from "../runtime/wait.js";
import type { Exit } from "./types.js";

/** Makes a Task. It is passed in because the Task class imports this file. */
export type ToTask = (primitive: Primitive) => unknown;

/** What `start` and `fork` give. `Running` is its public type. */
export class Handle {
  readonly #fiber: Fiber;
  readonly #toTask: ToTask;
  /** The scope of a fork, which answers for its defect. */
  readonly #tellScope: Wake | undefined;
  /** Made when someone first asks how it ends, and so answers for a defect. */
  #waiters: Set<Wake> | undefined;
  #outcome: Outcome | undefined;
  #exit: Promise<Exit> | undefined;
  #unhandled: Promise<never> | undefined;

  constructor(fiber: Fiber, toTask: ToTask, tellScope?: Wake) {
    this.#fiber = fiber;
    this.#toTask = toTask;
    this.#tellScope = tellScope;
    fiber.scheduler.listen();
    fiber.onEnd = this.#ended.bind(this);
  }

  get exit(): Promise<Exit> {
    return (this.#exit ??= new Promise((resolve) => {
      const waiters = this.#observe();
      const wake: Wake = (outcome) => resolve(toExit(outcome));
      if (this.#outcome) wake(this.#outcome);
      else waiters.add(wake);
    }));
  }

  cancel(reason?: unknown): Promise<Exit> {
    if (!this.#outcome) abort(this.#fiber, reason);
    return this.exit;
  }

  join(): unknown {
    const waiters = this.#observe();
    return this.#toTask((joiner) => {
      if (this.#outcome) return joined(joiner, this.#outcome);
      const resume = suspend(joiner);
      const wake: Wake = (outcome) => resume(joined(joiner, outcome));
      waiters.add(wake);
      afterwards(joiner, () => waiters.delete(wake));
      return undefined;
    });
  }

  async [ASYNC_DISPOSE](): Promise<void> {
    const exit = await this.cancel();
    if (exit.kind === "thrown") throw exit.cause;
  }

  #ended(outcome: Outcome): void {
    // First, so that a fork's defect has cancelled those who would join it.
    if (this.#tellScope) this.#tellScope(outcome);
    else if (!this.#waiters && isDefect(outcome)) this.#unhandled = Promise.reject(outcome.cause);
    this.#outcome = outcome;
    for (const wake of this.#waiters ?? []) wake(outcome);
  }

  #observe(): Set<Wake> {
    dropRejection(this.#unhandled);
    return (this.#waiters ??= new Set());
  }
}

/** The joiner was not cancelled, so to it a cancellation is a defect. A defect gets the time of its own run. */
function joined(joiner: Fiber, outcome: Outcome): Outcome {
  if (!outcome.op) return outcome;
  return outcome.defects ? outcome.seenAt(joiner.scheduler.tick()) : joiner.defect(outcome.cause);
}
