import { checkIterable, type Keys, keysOf, membersOf, placeOf, reshape } from "../core/collection.js";
import { isResult } from "../core/kind.js";
import type { AnyResult, CollectionOf, ErrOf, MemberOf, OkOf, OkValues } from "../core/types.js";
import { checkFunction, misuse } from "../core/misuse.js";
import type { Result } from "../core/names.js";
import { notAResult } from "./expect-result.js";
import { ok } from "./result.js";

type ToResult = (item: unknown, index: number) => unknown;

function collect(where: string, items: Iterable<unknown>, f: ToResult | undefined, keys?: Keys): AnyResult {
  const values: unknown[] = [];
  for (const item of items) {
    const result = f ? f(item, values.length) : item;
    if (!isResult(result)) throw notAResult(where, result, placeOf(values.length, keys));
    if (!result.ok) return result;
    values.push(result.value);
  }
  return ok(reshape(values, keys));
}

/**
 * Gives all the values of a tuple, an array, an iterable or a record, or the first Err.
 *
 * It pulls nothing after that Err. To collect every error, use `Validation.all`.
 *
 * @example
 * ```ts
 * Result.all({ id: ok(1), name: ok("Ada") }); // => Ok({id: 1, name: "Ada"})
 * Result.all([ok(1), err("first"), err("second")]); // => Err("first")
 * ```
 */
export function all<C extends CollectionOf<C, AnyResult>>(
  collection: C,
): Result<OkValues<C>, ErrOf<MemberOf<C>>>;
export function all(collection: unknown): AnyResult {
  const keys = keysOf("Result.all", collection);
  return collect("Result.all", membersOf(collection, keys), undefined, keys);
}

/**
 * Calls `f(item, index)` on each item, and gives all the values or the first Err.
 *
 * It pulls nothing after that Err. To collect every error, use `Validation.traverse`.
 *
 * @example
 * ```ts
 * const half = (n: number) => (n % 2 === 0 ? ok(n / 2) : err(`${n} is odd`));
 * Result.traverse([2, 4], half); // => Ok([1, 2])
 * Result.traverse([2, 3, 5], half); // => Err("3 is odd")
 * ```
 */
export function traverse<Item, R extends AnyResult>(
  items: Iterable<Item>,
  f: (item: Item, index: number) => R,
): Result<OkOf<R>[], ErrOf<R>>;
export function traverse(items: Iterable<unknown>, f: ToResult): AnyResult {
  checkIterable("Result.traverse", items);
  checkFunction("Result.traverse", f);
  return collect("Result.traverse", items, f);
}

/**
 * Splits Results into their values and their errors, each in input order.
 *
 * @example
 * ```ts
 * Result.partition([ok(1), err("bad"), ok(2)]); // => {oks: [1, 2], errs: ["bad"]}
 * ```
 */
export function partition<R extends AnyResult>(results: Iterable<R>): { oks: OkOf<R>[]; errs: ErrOf<R>[] };
export function partition(results: Iterable<unknown>): { oks: unknown[]; errs: unknown[] } {
  checkIterable("Result.partition", results);
  const oks: unknown[] = [];
  const errs: unknown[] = [];
  for (const result of results) {
    if (!isResult(result)) throw notAResult("Result.partition", result, placeOf(oks.length + errs.length));
    if (result.ok) oks.push(result.value);
    else errs.push(result.error);
  }
  return { oks, errs };
}

/**
 * Calls `f` with the values of several Results as its arguments, or gives the first Err.
 *
 * @example
 * ```ts
 * Result.mapN([ok("ab"), ok(2)], (text, times) => text.repeat(times)); // => Ok("abab")
 * Result.mapN([ok("ab"), err("bad")], (text, times) => text.repeat(times)); // => Err("bad")
 * ```
 */
export function mapN<Results extends readonly AnyResult[] | [], U>(
  results: Results,
  f: (...values: { -readonly [K in keyof Results]: OkOf<Results[K]> }) => U,
): Result<U, ErrOf<Results[number]>>;
export function mapN(results: Iterable<unknown>, f: (...values: never) => unknown): AnyResult {
  checkIterable("Result.mapN", results);
  checkFunction("Result.mapN", f);
  return collect("Result.mapN", results, undefined).map((values): unknown =>
    Reflect.apply(f, undefined, values as []),
  );
}

/**
 * Calls the function in one Result with the value in another. If both failed, the function's Err comes first.
 *
 * @example
 * ```ts
 * const double = ok((n: number) => n * 2);
 * Result.apply(double, ok(4)); // => Ok(8)
 * Result.apply(double, err("bad")); // => Err("bad")
 * ```
 */
export function apply<F extends Result<(value: OkOf<X>) => unknown, unknown>, X extends AnyResult>(
  f: F,
  x: X,
): Result<OkOf<F> extends (value: never) => infer U ? U : never, ErrOf<F> | ErrOf<X>>;
export function apply(f: unknown, x: unknown): AnyResult {
  if (!isResult(f)) throw notAResult("Result.apply", f);
  if (!isResult(x)) throw notAResult("Result.apply", x);
  return f.andThen((call) => {
    if (typeof call !== "function") {
      throw misuse("Result.apply", "a Result that holds a function", f, "Pass the function's Result first.");
    }
    return x.map(call as (value: unknown) => unknown);
  });
}
