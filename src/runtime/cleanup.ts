import { Shield } from "./cancellation.js";
import { runIn } from "./context.js";
import type { Fiber } from "./fiber.js";
import { Handler } from "./frame.js";
import { instruction, type Next } from "./instruction.js";
import { combine, type Outcome, toExit } from "./outcome.js";
import type { Held } from "./scope.js";
import { runEffect } from "./step.js";
import type { Exit } from "./types.js";

export type Cleanup = (exit: Exit) => unknown;

/** Runs cleanups, last first, shielded and each in a scope of its own. Then it goes on with how the work ended. */
export class CleaningUp extends Handler {
  declare private exit?: Exit;

  constructor(
    /** Shared with the scope, to which a fork may add a defect meanwhile. */
    readonly work: { ending: Outcome | undefined; readonly held?: Set<Held> | undefined },
    readonly pending: Partial<Held>[],
  ) {
    super("cleanup");
  }

  get ending(): Outcome | undefined {
    return this.work.ending;
  }

  protected onOutcome(fiber: Fiber, last: Outcome): Next {
    const ending = (this.work.ending = combine(this.ending, last));
    const { cleanup, scheduler = fiber.scheduler } = this.pending.pop() ?? {};
    if (!cleanup) return ending;
    if (!this.exit) new Shield(fiber);
    const exit = (this.exit ??= toExit(ending));
    fiber.push(this);
    const call = instruction(() => {
      fiber.openScope();
      return runEffect(fiber, cleanup(exit));
    });
    return scheduler === fiber.scheduler ? call : runIn(fiber, scheduler, call);
  }
}

/** Runs one cleanup, and then goes on with `ending`, unless the cleanup adds a defect. */
export const cleanUpAfter = (fiber: Fiber, ending: Outcome, cleanup: Cleanup): Next =>
  new CleaningUp({ ending }, [{ cleanup }]).onOk(fiber, undefined);
