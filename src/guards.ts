import { checkIterable } from "./core/collection.js";
import { deepEqual } from "./core/deep-equal.js";
import { isOption } from "./core/kind.js";
import { force } from "./core/lazy.js";
import type { AnyOption, Inferable, Lazy, SomeOf } from "./core/types.js";
import { checkFunction } from "./errors/misuse.js";
import type { Result } from "./index.js";
import { notAnOption } from "./option/expect-option.js";
import { err, ok } from "./result/result.js";

const ensure = <E>(where: string, holds: boolean, error: Lazy<E>): Result<void, E> =>
  holds ? ok() : err(force(where, error));

/** Pulls at most one item; leaving the loop closes the iterator. */
function firstOf<T>(where: string, items: Iterable<T>): [T] | undefined {
  checkIterable(where, items);
  for (const item of items) return [item];
  return undefined;
}

export function requireTrue<const E extends Inferable>(condition: boolean, error: Lazy<E>): Result<void, E> {
  return ensure("requireTrue", condition, error);
}

export function requireFalse<const E extends Inferable>(condition: boolean, error: Lazy<E>): Result<void, E> {
  return ensure("requireFalse", !condition, error);
}

export function requireSome<O extends AnyOption, const E extends Inferable>(
  option: O,
  error: Lazy<E>,
): Result<SomeOf<O>, E>;
export function requireSome(option: unknown, error: unknown): Result<unknown, unknown> {
  if (!isOption(option)) throw notAnOption("requireSome", option);
  return option.some ? ok(option.value) : err(force("requireSome", error));
}

export function requireNone<const E extends Inferable>(option: AnyOption, error: Lazy<E>): Result<void, E> {
  if (!isOption(option)) throw notAnOption("requireNone", option);
  return ensure("requireNone", !option.some, error);
}

export function requireNotNull<T, const E extends Inferable>(
  value: T,
  error: Lazy<E>,
): Result<NonNullable<T>, E> {
  return value === null || value === undefined ? err(force("requireNotNull", error)) : ok(value);
}

export function requireEqual<T, const E extends Inferable>(
  a: T,
  b: T,
  error: Lazy<E>,
  equals: (a: T, b: T) => boolean = deepEqual,
): Result<void, E> {
  checkFunction("requireEqual", equals);
  return ensure("requireEqual", equals(a, b), error);
}

export function requireEmpty<const E extends Inferable>(
  items: Iterable<unknown>,
  error: Lazy<E>,
): Result<void, E> {
  return ensure("requireEmpty", !firstOf("requireEmpty", items), error);
}

export function requireNotEmpty<const E extends Inferable>(
  items: Iterable<unknown>,
  error: Lazy<E>,
): Result<void, E> {
  return ensure("requireNotEmpty", !!firstOf("requireNotEmpty", items), error);
}

export function requireHead<T, const E extends Inferable>(items: Iterable<T>, error: Lazy<E>): Result<T, E> {
  const first = firstOf("requireHead", items);
  return first ? ok(first[0]) : err(force("requireHead", error));
}
