import { isOption, isResult } from "../core/kind.js";
import { hasOnlyKeys } from "../core/shape.js";
import type { AnyOption, AnyResult, ErrOf, OkOf, SomeOf } from "../core/types.js";
import { misuse } from "../core/misuse.js";
import type { Option, Result } from "../core/names.js";
import { notAResult } from "../result/expect-result.js";
import { ok } from "../result/result.js";
import { notAnOption } from "./expect-option.js";
import { none, some } from "./option.js";

/**
 * Whether a value is a live Option, from any copy of the package. A plain form is not: see `Option.from`.
 *
 * @example
 * ```ts
 * Option.is(none()); // => true
 * Option.is({ some: false }); // => false
 * ```
 */
export function is(value: unknown): value is Option<unknown> {
  return isOption(value);
}

/**
 * Gives None for `null` and `undefined`, and a Some of anything else, `0`, `""` and `false` too.
 *
 * @example
 * ```ts
 * Option.fromNullable(0); // => Some(0)
 * Option.fromNullable(null); // => None
 * ```
 */
export function fromNullable<T>(value: T): Option<NonNullable<T>> {
  return value === null || value === undefined ? none() : some(value);
}

/**
 * Keeps the value of a Result, and drops its error. `okOr` goes the other way.
 *
 * @example
 * ```ts
 * Option.fromResult(ok(1)); // => Some(1)
 * Option.fromResult(err("bad")); // => None
 * ```
 */
export function fromResult<R extends AnyResult>(result: R): Option<OkOf<R>>;
export function fromResult(result: unknown): AnyOption {
  if (!isResult(result)) throw notAResult("Option.fromResult", result);
  return result.ok ? some(result.value) : none();
}

/**
 * Revives the plain form that `toJSON` gives. Only the outer layer is revived.
 *
 * @throws A `TypeError` for any other shape.
 *
 * @example
 * ```ts
 * Option.from({ some: true, value: 1 }); // => Some(1)
 * Option.from({ some: false }); // => None
 * ```
 */
export function from<P>(
  plain: P,
): Option<
  P extends { readonly some: false } | { readonly some: true; readonly value: unknown } ? SomeOf<P> : unknown
>;
export function from(plain: unknown): AnyOption {
  if (isOption(plain)) return plain;
  if (typeof plain === "object" && plain) {
    const fields = plain as { some?: unknown; value?: unknown };
    if (fields.some === true && hasOnlyKeys(plain, "some", "value")) return some(fields.value);
    if (fields.some === false && hasOnlyKeys(plain, "some")) return none();
  }
  const advice = "For a bare value use some(…) or Option.fromNullable.";
  throw misuse("Option.from", "{ some: true, value } or { some: false }", plain, advice);
}

/**
 * Turns a Result of an Option into an Option of a Result. An Err is kept, in a Some.
 *
 * @example
 * ```ts
 * Option.transpose(ok(some(1))); // => Some(Ok(1))
 * Option.transpose(ok(none())); // => None
 * Option.transpose(err("bad")); // => Some(Err("bad"))
 * ```
 */
export function transpose<R extends Result<AnyOption, unknown>>(
  result: R,
): Option<Result<SomeOf<OkOf<R>>, ErrOf<R>>>;
export function transpose(result: unknown): AnyOption {
  if (!isResult(result)) throw notAResult("Option.transpose", result);
  if (!result.ok) return some(result);
  if (!isOption(result.value)) throw notAnOption("Option.transpose", result.value, " inside the Ok");
  return result.value.map((value) => ok(value));
}
