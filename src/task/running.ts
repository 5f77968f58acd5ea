import { dropRejection } from "../errors/misuse.js";
import { ASYNC_DISPOSE } from "./dispose.js";
import { abort } from "./runtime/abort-link.js";
import type { Fiber } from "./runtime/fiber.js";
import type { Outcome, Primitive } from "./runtime/instruction.js";
import { isDefect, toExit } from "./runtime/outcome.js";
import { afterwards, suspend, type Wake } from "./runtime/wait.js";
import type { Exit } from "./types.js";

/** Makes a Task. It is passed in because the Task class imports this file. */
export type ToTask = (primitive: Primitive) => unknown;

/** What `start` and `fork` give. `Running` is its public type. */
export class Handle {
  readonly #fiber: Fiber;
  readonly #toTask: ToTask;
  #waiters: Set<Wake> | undefined;
  #outcome: Outcome | undefined;
  #exit: Promise<Exit> | undefined;
  /** Whether someone answers for a defect. */
  #observed: boolean;
  #unhandled: Promise<never> | undefined;

  constructor(fiber: Fiber, toTask: ToTask, observed: boolean) {
    this.#fiber = fiber;
    this.#toTask = toTask;
    this.#observed = observed;
    const { onEnd } = fiber;
    fiber.scheduler.listen();
    fiber.onEnd = (outcome) => {
      // First, so that a fork's defect has cancelled those who would join it.
      onEnd(outcome, fiber);
      this.#outcome = outcome;
      if (!this.#observed && isDefect(outcome)) this.#unhandled = Promise.reject(outcome.cause);
      for (const wake of this.#waiters ?? []) wake(outcome);
    };
  }

  get exit(): Promise<Exit> {
    this.#observe();
    return (this.#exit ??= new Promise((resolve) => {
      const wake: Wake = (outcome) => resolve(toExit(outcome));
      if (this.#outcome) wake(this.#outcome);
      else this.#notify(wake);
    }));
  }

  cancel(reason?: unknown): Promise<Exit> {
    if (!this.#outcome) abort(this.#fiber, reason);
    return this.exit;
  }

  join(): unknown {
    this.#observe();
    return this.#toTask((joiner) => {
      if (this.#outcome) return joined(joiner, this.#outcome);
      const resume = suspend(joiner);
      const wake: Wake = (outcome) => resume(joined(joiner, outcome));
      this.#notify(wake);
      afterwards(joiner, () => this.#waiters?.delete(wake));
      return undefined;
    });
  }

  async [ASYNC_DISPOSE](): Promise<void> {
    const exit = await this.cancel();
    if (exit.kind === "thrown") throw exit.cause;
  }

  #notify(wake: Wake): void {
    (this.#waiters ??= new Set()).add(wake);
  }

  #observe(): void {
    this.#observed = true;
    dropRejection(this.#unhandled);
  }
}

/** The joiner was not cancelled, so to it a cancellation is a defect. A defect gets the time of its own run. */
function joined(joiner: Fiber, outcome: Outcome): Outcome {
  if (!outcome.op) return outcome;
  return outcome.defects ? outcome.seenAt(joiner.scheduler.tick()) : joiner.defect(outcome.cause);
}
