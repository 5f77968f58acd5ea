import { TaggedError } from "../errors/tagged-error.js";

/**
 * The error of a call that a `CircuitBreaker` refused. `ms` is the cooldown that is left, and 0 during the trial
 * call.
 *
 * @example
 * ```ts
 * const error = new CircuitOpen({ ms: 500 });
 * CircuitOpen.is(error); // => true
 * error.ms; // => 500
 * ```
 */
export class CircuitOpen extends TaggedError("CircuitOpen")<{ ms: number }> {}
