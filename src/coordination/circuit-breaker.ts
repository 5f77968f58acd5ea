import { checkFunction } from "../core/misuse.js";
import type { Task } from "../core/names.js";
import type { AnyTask, ErrOf, OkOf } from "../core/types.js";
import { checkedCount, checkedOptions, checkedTime, checkedWork, passes } from "../task/arguments.js";
import { primitive } from "../task/task.js";
import type { TaskLike } from "../task/types.js";
import { Circuit } from "./circuit.js";
import type { CircuitOpen } from "./circuit-open.js";

/** The options of a `CircuitBreaker`. */
export interface CircuitBreakerOptions<E = unknown> {
  /** How many failures in a row open it. */
  readonly failures: number;
  /** How many milliseconds it stays open before it lets a trial call through. */
  readonly cooldown: number;
  /** Which Errs are failures, by default all. Any other Err counts as a success. */
  readonly when?: ((error: E) => boolean) | undefined;
}

/**
 * Refuses calls to something that keeps failing, and tries it again after a cooldown. It holds no timer.
 *
 * A failure is a defect, or an Err that `when` accepts. If `when` names the errors that it takes, as `E`, only
 * Tasks with those errors can be guarded.
 *
 * @example
 * ```ts
 * const breaker = new CircuitBreaker({ failures: 2, cooldown: 30_000 });
 * const call = breaker.guard(Task.err("Offline")).mapErr(String);
 * await call.run(); // => Err("Offline")
 * await call.run(); // => Err("Offline")
 * await call.run(); // => Err("CircuitOpen: CircuitOpen")
 * breaker.state; // => "open"
 * ```
 */
export class CircuitBreaker<E = unknown> {
  /** The state is behind a function, where a reactive proxy does not follow. */
  private readonly circuit: () => Circuit;

  /** `failures` is a positive integer or `Infinity`, and `cooldown` is in milliseconds. */
  constructor(options: CircuitBreakerOptions<E>) {
    const where = "CircuitBreaker";
    const {
      failures,
      cooldown,
      when = () => true,
    } = checkedOptions(where, "failures: 5, cooldown: 30000", options);
    // The signature of `guard` admits only errors that `when` takes.
    const test = checkFunction(where, when) as (error: unknown) => unknown;
    const circuit = new Circuit(
      checkedCount(where, "failures", failures),
      checkedTime(where, "cooldown", cooldown),
      (error) => passes(where, test(error)),
    );
    this.circuit = () => circuit;
  }

  /** It is `"half-open"` from the end of the cooldown until a trial call has closed or reopened it. */
  get state(): "closed" | "open" | "half-open" {
    return this.circuit().state;
  }

  /**
   * A Task that runs `task` and counts how it ends, or fails at once with `CircuitOpen`.
   *
   * A cancelled call counts for nothing, so a `timeout` belongs inside the guard. Nor does a call count that
   * began before the state last changed.
   *
   * @example
   * ```ts
   * const breaker = new CircuitBreaker({ failures: 1, cooldown: 30_000 });
   * await breaker.guard(Task.ok(1)).run(); // => Ok(1)
   * await breaker.guard(Task.never().timeout(1)).mapErr((error) => error._tag).run(); // => Err("TimedOut")
   * await breaker.guard(Task.ok(1)).mapErr((error) => error._tag).run(); // => Err("CircuitOpen")
   * ```
   */
  guard<R extends TaskLike<unknown, E>>(task: R): Task<OkOf<R>, ErrOf<R> | CircuitOpen>;
  guard(task: unknown): AnyTask {
    const work = checkedWork("CircuitBreaker.guard", task);
    const circuit = this.circuit();
    return primitive((fiber) => circuit.call(fiber, work));
  }
}
