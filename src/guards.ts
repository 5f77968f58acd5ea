import { checkAnswer } from "./core/answer.js";
import { checkIterable } from "./core/collection.js";
import { deepEqual } from "./core/deep-equal.js";
import { isOption, isThenable } from "./core/kind.js";
import { force } from "./core/lazy.js";
import type { AnyOption, Inferable, Lazy, SomeOf } from "./core/types.js";
import { checkFunction, misuse } from "./core/misuse.js";
import type { Result } from "./core/names.js";
import { notAnOption } from "./option/expect-option.js";
import { err, ok } from "./result/result.js";

const ensure = <E>(where: string, holds: boolean, error: Lazy<E>): Result<void, E> =>
  holds ? ok() : err(force(where, error));

/** A promise would always count as true. A boolean is let through first, as nearly every condition is one. */
function checkCondition(where: string, condition: unknown): boolean {
  if (typeof condition === "boolean" || !isThenable(condition)) return !!condition;
  throw misuse(where, "a condition", condition, "Await it first.");
}

/** Pulls at most one item; leaving the loop closes the iterator. */
function firstOf<T>(where: string, items: Iterable<T>): [T] | undefined {
  checkIterable(where, items);
  for (const item of items) return [item];
  return undefined;
}

/**
 * Fails with `error` unless the condition holds. If `error` is a function, it is called to make the error.
 *
 * It does not narrow the condition's variables. For that, write `if (…) return err(…)`.
 *
 * @example
 * ```ts
 * requireTrue(2 > 1, "TooSmall"); // => Ok(undefined)
 * requireTrue(0 > 1, "TooSmall"); // => Err("TooSmall")
 * ```
 */
export function requireTrue<const E extends Inferable>(condition: boolean, error: Lazy<E>): Result<void, E> {
  return ensure("requireTrue", checkCondition("requireTrue", condition), error);
}

/**
 * Fails with `error` if the condition holds. If `error` is a function, it is called to make the error.
 *
 * It does not narrow the condition's variables. For that, write `if (…) return err(…)`.
 *
 * @example
 * ```ts
 * const taken = new Set(["root"]);
 * requireFalse(taken.has("ada"), "Taken"); // => Ok(undefined)
 * requireFalse(taken.has("root"), "Taken"); // => Err("Taken")
 * ```
 */
export function requireFalse<const E extends Inferable>(condition: boolean, error: Lazy<E>): Result<void, E> {
  return ensure("requireFalse", !checkCondition("requireFalse", condition), error);
}

/**
 * Gives the value of a Some, and fails with `error` for a None.
 *
 * @example
 * ```ts
 * requireSome(some(1), "Missing"); // => Ok(1)
 * requireSome(none(), "Missing"); // => Err("Missing")
 * ```
 */
export function requireSome<O extends AnyOption, const E extends Inferable>(
  option: O,
  error: Lazy<E>,
): Result<SomeOf<O>, E>;
export function requireSome(option: unknown, error: unknown): Result<unknown, unknown> {
  if (!isOption(option)) throw notAnOption("requireSome", option);
  return option.some ? ok(option.value) : err(force("requireSome", error));
}

/**
 * Fails with `error` for a Some.
 *
 * @example
 * ```ts
 * requireNone(none(), "Exists"); // => Ok(undefined)
 * requireNone(some(1), "Exists"); // => Err("Exists")
 * ```
 */
export function requireNone<const E extends Inferable>(option: AnyOption, error: Lazy<E>): Result<void, E> {
  if (!isOption(option)) throw notAnOption("requireNone", option);
  return ensure("requireNone", !option.some, error);
}

/**
 * Gives the value, and fails with `error` for `null` and `undefined`. `0`, `""` and `false` pass.
 *
 * @example
 * ```ts
 * requireNotNull(0, "Missing"); // => Ok(0)
 * requireNotNull(undefined, "Missing"); // => Err("Missing")
 * ```
 */
export function requireNotNull<T, const E extends Inferable>(
  value: T,
  error: Lazy<E>,
): Result<NonNullable<T>, E> {
  return value === null || value === undefined ? err(force("requireNotNull", error)) : ok(value);
}

/**
 * Fails with `error` unless `equals` finds two values equal, by default by content, as `Result.equals` does.
 *
 * @example
 * ```ts
 * requireEqual([1, 2], [1, 2], "Differs"); // => Ok(undefined)
 * requireEqual([1, 2], [2, 1], "Differs"); // => Err("Differs")
 * ```
 */
export function requireEqual<T, const E extends Inferable>(
  a: T,
  b: T,
  error: Lazy<E>,
  equals: (a: T, b: T) => boolean = deepEqual,
): Result<void, E> {
  checkFunction("requireEqual", equals);
  return ensure("requireEqual", checkAnswer("requireEqual", equals(a, b)), error);
}

/**
 * Fails with `error` if there is any item. It pulls one at most, and then closes the iterator.
 *
 * @example
 * ```ts
 * requireEmpty([], "HasOrders"); // => Ok(undefined)
 * requireEmpty([1], "HasOrders"); // => Err("HasOrders")
 * ```
 */
export function requireEmpty<const E extends Inferable>(
  items: Iterable<unknown>,
  error: Lazy<E>,
): Result<void, E> {
  return ensure("requireEmpty", !firstOf("requireEmpty", items), error);
}

/**
 * Fails with `error` if there is no item. It pulls one at most, and then closes the iterator.
 *
 * @example
 * ```ts
 * requireNotEmpty([1], "EmptyCart"); // => Ok(undefined)
 * requireNotEmpty([], "EmptyCart"); // => Err("EmptyCart")
 * ```
 */
export function requireNotEmpty<const E extends Inferable>(
  items: Iterable<unknown>,
  error: Lazy<E>,
): Result<void, E> {
  return ensure("requireNotEmpty", !!firstOf("requireNotEmpty", items), error);
}

/**
 * Gives the first item, even an `undefined` one, and fails with `error` if there is none. It closes the
 * iterator.
 *
 * @example
 * ```ts
 * requireHead([7, 8], "NoRows"); // => Ok(7)
 * requireHead([], "NoRows"); // => Err("NoRows")
 * ```
 */
export function requireHead<T, const E extends Inferable>(items: Iterable<T>, error: Lazy<E>): Result<T, E> {
  const first = firstOf("requireHead", items);
  return first ? ok(first[0]) : err(force("requireHead", error));
}
