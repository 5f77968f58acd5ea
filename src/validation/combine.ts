import { checkIterable, isRecord, placeOf } from "../core/collection.js";
import { KIND } from "../core/kind.js";
import type { AnyResult, CollectionOf, ErrOf, MemberOf, OkOf, OkValues } from "../core/types.js";
import { checkFunction, misuse } from "../core/misuse.js";
import type { Validation } from "../core/names.js";
import { notAResult } from "../result/expect-result.js";
import { ok } from "../result/result.js";
import { addIssues, invalid } from "./issues.js";
import type { Issue, IssueError } from "./types.js";

type ToResult = (item: unknown, index: number) => unknown;
type Members = Record<PropertyKey, unknown>;

// V8 treats a module's own constant as one, but not an import, and this test sees nothing but members here. The
// shared `isResult` is 8% slower in the validation benchmarks.
const kind = KIND;
const isResult = (value: unknown): value is AnyResult =>
  (value as Members | null | undefined)?.[kind] === "Result";

function collect(where: string, items: Iterable<unknown>, f: ToResult | undefined): AnyResult {
  const values: unknown[] = [];
  const issues: Issue<unknown>[] = [];
  let index = 0;
  for (const item of items) {
    const result = f ? f(item, index) : item;
    if (!isResult(result)) throw notAResult(where, result, placeOf(index));
    if (result.ok) values.push(result.value);
    else addIssues(issues, result.error, [index]);
    index++;
  }
  return issues.length > 0 ? invalid(issues) : ok(values);
}

/** An array's length is known, so its values need not grow: see the validation benchmarks. */
function collectArray(results: unknown[]): AnyResult {
  const values: unknown[] = Array(results.length);
  for (let index = 0; index < values.length; index++) {
    const result = results[index];
    if (!isResult(result) || !result.ok) return collectIssues(results, index);
    values[index] = result.value;
  }
  return ok(values);
}

/** Goes on from the first member that is no Ok. A loop of its own is faster for both branches. */
function collectIssues(results: unknown[], first: number): AnyResult {
  const issues: Issue<unknown>[] = [];
  for (let index = first; index < results.length; index++) {
    const result = results[index];
    if (!isResult(result)) throw notAResult("Validation.all", result, placeOf(index));
    if (!result.ok) addIssues(issues, result.error, [index]);
  }
  return invalid(issues);
}

/** Overwrites the members in a copy, which V8 does faster than building a record: see the validation benchmarks. */
function collectRecord(record: object): AnyResult {
  const values: Members = { ...record };
  const issues: Issue<unknown>[] = [];
  for (const key in values) {
    if (Object.prototype.hasOwnProperty.call(values, key)) unwrapMember(values, key, values[key], issues);
  }
  for (const key of Object.getOwnPropertySymbols(values)) unwrapMember(values, key, values[key], issues);
  return issues.length > 0 ? invalid(issues) : ok(values);
}

function unwrapMember(values: Members, key: PropertyKey, result: unknown, issues: Issue<unknown>[]): void {
  if (!isResult(result)) throw notAResult("Validation.all", result, placeOf(0, [key]));
  if (!result.ok) addIssues(issues, result.error, [key]);
  // The store is most of the cost, and of no use after a failure.
  else if (issues.length === 0) values[key] = result.value;
}

/**
 * Gives all the values of a tuple, an array, an iterable or a record, or every error, each with its path.
 *
 * A member that fails with an `Invalid` is flattened, with its key or index put before each path. Any other
 * error, an array too, is one issue.
 *
 * @example
 * ```ts
 * Validation.all({ name: ok("Ada"), age: ok(36) }); // => Ok({name: "Ada", age: 36})
 * const form = Validation.all({ name: err("Empty"), age: err("Negative") });
 * form.mapErr(Validation.byPath); // => Err({name: ["Empty"], age: ["Negative"]})
 * ```
 */
export function all<C extends CollectionOf<C, AnyResult>>(
  collection: C,
): Validation<OkValues<C>, IssueError<ErrOf<MemberOf<C>>>>;
export function all(collection: unknown): AnyResult {
  if (Array.isArray(collection)) return collectArray(collection);
  return isRecord("Validation.all", collection)
    ? collectRecord(collection)
    : collect("Validation.all", collection as Iterable<unknown>, undefined);
}

/**
 * Calls `f(item, index)` on every item, and gives all the values or every error, each under its index.
 *
 * @example
 * ```ts
 * const half = (n: number) => (n % 2 === 0 ? ok(n / 2) : err(`${n} is odd`));
 * Validation.traverse([2, 4], half); // => Ok([1, 2])
 * Validation.traverse([1, 2, 3], half).mapErr(Validation.errors); // => Err(["1 is odd", "3 is odd"])
 * ```
 */
export function traverse<Item, R extends AnyResult>(
  items: Iterable<Item>,
  f: (item: Item, index: number) => R,
): Validation<OkOf<R>[], IssueError<ErrOf<R>>>;
export function traverse(items: Iterable<unknown>, f: ToResult): AnyResult {
  checkIterable("Validation.traverse", items);
  checkFunction("Validation.traverse", f);
  return collect("Validation.traverse", items, f);
}

/**
 * Runs every rule on one value, and gives that value or every error. It adds nothing to their paths.
 *
 * @example
 * ```ts
 * const password = (input: string) =>
 *   Validation.check(input, [
 *     (text) => requireTrue(text.length >= 8, "TooShort"),
 *     (text) => requireTrue(/\d/.test(text), "NoDigit"),
 *   ]);
 * password("sesame123"); // => Ok("sesame123")
 * password("abc").mapErr(Validation.errors); // => Err(["TooShort", "NoDigit"])
 * ```
 */
export function check<T, Rules extends readonly ((value: T) => AnyResult)[] | []>(
  value: T,
  rules: Rules,
): Validation<T, IssueError<ErrOf<ReturnType<Rules[number]>>>>;
export function check(value: unknown, rules: Iterable<unknown>): AnyResult {
  checkIterable("Validation.check", rules);
  const issues: Issue<unknown>[] = [];
  let index = 0;
  for (const rule of rules) {
    if (typeof rule !== "function") {
      throw misuse("Validation.check", `a rule${placeOf(index)}`, rule, "Write (value) => requireTrue(…).");
    }
    const result = (rule as (value: unknown) => unknown)(value);
    if (!isResult(result)) throw notAResult("Validation.check", result, ` from the rule${placeOf(index)}`);
    if (!result.ok) addIssues(issues, result.error, []);
    index++;
  }
  return issues.length > 0 ? invalid(issues) : ok(value);
}
