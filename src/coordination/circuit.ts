import { err } from "../result/result.js";
import type { Fiber } from "../runtime/fiber.js";
import type { Next, Work } from "../runtime/instruction.js";
import { CircuitOpen } from "./circuit-open.js";
import { Period } from "./period.js";

/** The time between two changes of state. A call counts only in the phase in which it began. */
type Phase =
  { readonly cooldown?: undefined; failures: number } | { readonly cooldown: Period; onTrial: boolean };

/** The state of a CircuitBreaker. */
export class Circuit {
  private phase: Phase = { failures: 0 };

  constructor(
    private readonly failures: number,
    private readonly cooldown: number,
    private readonly isFailure: (error: unknown) => boolean,
  ) {}

  get state(): "closed" | "open" | "half-open" {
    const { cooldown } = this.phase;
    if (!cooldown) return "closed";
    return cooldown.left() > 0 ? "open" : "half-open";
  }

  call(fiber: Fiber, work: Work): Next {
    const { phase } = this;
    if (phase.cooldown) {
      const ms = Math.ceil(phase.cooldown.left());
      if (ms > 0 || phase.onTrial) return err(new CircuitOpen({ ms }));
      phase.onTrial = true;
    }
    fiber.observe((_, outcome) => {
      // If `isFailure` throws, the call ends in a defect, which is a failure.
      let failed = true;
      const counts = !fiber.cancellation;
      try {
        if (counts && !outcome.halted) failed = !outcome.ok && this.isFailure(outcome.error);
      } finally {
        if (phase.cooldown) phase.onTrial = false;
        if (counts && phase === this.phase) this.count(phase, failed);
      }
      return outcome;
    });
    return work;
  }

  private count(phase: Phase, failed: boolean): void {
    if (!phase.cooldown) phase.failures = failed ? phase.failures + 1 : 0;
    if (phase.cooldown || phase.failures >= this.failures)
      this.phase = failed ? { cooldown: new Period(this.cooldown), onTrial: false } : { failures: 0 };
  }
}
