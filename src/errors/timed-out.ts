import { TaggedError } from "./tagged-error.js";

/**
 * The error of a Task that passed its `timeout`. `ms` is that limit.
 *
 * @example
 * ```ts
 * const error = new TimedOut({ ms: 500 });
 * TimedOut.is(error); // => true
 * error.ms; // => 500
 * ```
 */
export class TimedOut extends TaggedError("TimedOut")<{ ms: number }> {}
