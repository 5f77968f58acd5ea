import { CircuitBreaker, type CircuitBreakerOptions, CircuitOpen, Task, TimedOut } from "tworail";
import type { Model, Witness } from "./witness.ts";

const when = (error: unknown) => !TimedOut.is(error);

export class BreakerModel implements Model {
  private readonly breaker: CircuitBreaker;
  private changes = 0;
  private failures = 0;
  private openUntil: number | undefined;
  private onTrial = false;
  private readonly witness: Witness;
  private readonly options: CircuitBreakerOptions;

  constructor(witness: Witness, options: CircuitBreakerOptions) {
    this.witness = witness;
    this.options = options;
    this.breaker = new CircuitBreaker({ ...options, when });
  }

  guard(body: Task<unknown, unknown>): Task<unknown, unknown> {
    return Task.from(() => {
      const { changes, witness } = this;
      const ms = this.left();
      if (ms > 0 || this.onTrial) {
        return this.breaker.guard(Task.ok()).finally((exit) => {
          const refused = exit.kind === "err" && CircuitOpen.is(exit.error) && exit.error.ms === ms;
          witness.check(refused, "a call was not refused with the time that is left");
        });
      }
      const isTrial = (this.onTrial = this.openUntil !== undefined);
      const count = (failed: boolean) => changes === this.changes && this.count(failed);
      let began = false;
      // None of the three callbacks that count is called once the call has been cancelled.
      return this.breaker
        .guard(Task.from(() => ((began = true), body)))
        .tap(() => count(false))
        .tapErr((error) => count(when(error)))
        .catchThrown((cause) => {
          count(true);
          throw cause;
        })
        .finally(() => {
          if (isTrial) this.onTrial = false;
          witness.check(began, "a call was refused");
          this.checkAtRest();
          witness.point();
        });
    });
  }

  checkAtRest(): void {
    const state = this.openUntil === undefined ? "closed" : this.left() > 0 ? "open" : "half-open";
    this.witness.check(this.breaker.state === state, `the breaker was ${this.breaker.state}, not ${state}`);
  }

  private left(): number {
    return Math.max((this.openUntil ?? 0) - performance.now(), 0);
  }

  private count(failed: boolean): void {
    this.failures = failed ? this.failures + 1 : 0;
    const opens = this.failures >= this.options.failures;
    if (opens || this.openUntil !== undefined) this.changes++;
    this.openUntil = opens ? performance.now() + this.options.cooldown : undefined;
  }
}
