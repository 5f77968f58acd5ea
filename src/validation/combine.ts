import { checkIterable, type Keys, keysOf, membersOf, placeOf, reshape } from "../core/collection.js";
import { isResult } from "../core/kind.js";
import type { AnyResult, CollectionOf, ErrOf, MemberOf, OkOf, OkValues } from "../core/types.js";
import { checkFunction, misuse } from "../errors/misuse.js";
import type { Validation } from "../index.js";
import { notAResult } from "../result/expect-result.js";
import { ok } from "../result/result.js";
import { addIssues, invalid } from "./issues.js";
import type { Issue, IssueError } from "./types.js";

type ToResult = (item: unknown, index: number) => unknown;

function collect(where: string, items: Iterable<unknown>, f: ToResult | undefined, keys?: Keys): AnyResult {
  const values: unknown[] = [];
  const issues: Issue<unknown>[] = [];
  let index = 0;
  for (const item of items) {
    const result = f ? f(item, index) : item;
    if (!isResult(result)) throw notAResult(where, result, placeOf(index, keys));
    if (result.ok) values.push(result.value);
    else addIssues(issues, result.error, [keys?.[index] ?? index]);
    index++;
  }
  return issues.length > 0 ? invalid(issues) : ok(reshape(values, keys));
}

export function all<C extends CollectionOf<C, AnyResult>>(
  collection: C,
): Validation<OkValues<C>, IssueError<ErrOf<MemberOf<C>>>>;
export function all(collection: unknown): AnyResult {
  const keys = keysOf("Validation.all", collection);
  return collect("Validation.all", membersOf(collection, keys), undefined, keys);
}

export function traverse<Item, R extends AnyResult>(
  items: Iterable<Item>,
  f: (item: Item, index: number) => R,
): Validation<OkOf<R>[], IssueError<ErrOf<R>>>;
export function traverse(items: Iterable<unknown>, f: ToResult): AnyResult {
  checkIterable("Validation.traverse", items);
  checkFunction("Validation.traverse", f);
  return collect("Validation.traverse", items, f);
}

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
