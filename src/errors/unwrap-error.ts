import { taggedClass } from "./tagged-error.js";

/**
 * What `unwrap`, `expect` and `unwrapErr` throw on the wrong branch. Its `cause` is the payload that they
 * found.
 *
 * @example
 * ```ts
 * const thrown = Result.try(() => err("bad").unwrap()).unwrapErr().cause;
 * UnwrapError.is(thrown) && thrown.cause; // => "bad"
 * ```
 */
export class UnwrapError extends taggedClass("UnwrapError") {}
