import { checkAnswer } from "../core/answer.js";
import { checkIterable, type Keys, keysOf, membersOf, placeOf, reshape } from "../core/collection.js";
import { deepEqual } from "../core/deep-equal.js";
import { isOption } from "../core/kind.js";
import type { AnyOption, CollectionOf, SomeOf } from "../core/types.js";
import { checkFunction } from "../core/misuse.js";
import type { Option } from "../core/names.js";
import { notAnOption } from "./expect-option.js";
import { some } from "./option.js";

/** A collection of Options with each member replaced by its value. */
export type SomeValues<C> = C extends readonly unknown[]
  ? { -readonly [K in keyof C]: SomeOf<C[K]> }
  : C extends Iterable<infer Member>
    ? SomeOf<Member>[]
    : { -readonly [K in keyof C]: SomeOf<C[K]> };

type ToOption = (item: unknown, index: number) => unknown;

function collect(where: string, items: Iterable<unknown>, f: ToOption | undefined, keys?: Keys): AnyOption {
  const values: unknown[] = [];
  for (const item of items) {
    const option = f ? f(item, values.length) : item;
    if (!isOption(option)) throw notAnOption(where, option, placeOf(values.length, keys));
    if (!option.some) return option;
    values.push(option.value);
  }
  return some(reshape(values, keys));
}

/**
 * Gives all the values of a tuple, an array, an iterable or a record, or None. It pulls nothing after a None.
 *
 * @example
 * ```ts
 * Option.all({ id: some(1), name: some("Ada") }); // => Some({id: 1, name: "Ada"})
 * Option.all([some(1), none()]); // => None
 * ```
 */
export function all<C extends CollectionOf<C, AnyOption>>(collection: C): Option<SomeValues<C>>;
export function all(collection: unknown): AnyOption {
  const keys = keysOf("Option.all", collection);
  return collect("Option.all", membersOf(collection, keys), undefined, keys);
}

/**
 * Calls `f(item, index)` on each item, and gives all the values or None. It pulls nothing after a None.
 *
 * @example
 * ```ts
 * const initial = (name: string) => Option.fromNullable(name[0]);
 * Option.traverse(["Ada", "Bo"], initial); // => Some(["A", "B"])
 * Option.traverse(["Ada", ""], initial); // => None
 * ```
 */
export function traverse<Item, O extends AnyOption>(
  items: Iterable<Item>,
  f: (item: Item, index: number) => O,
): Option<SomeOf<O>[]>;
export function traverse(items: Iterable<unknown>, f: ToOption): AnyOption {
  checkIterable("Option.traverse", items);
  checkFunction("Option.traverse", f);
  return collect("Option.traverse", items, f);
}

/**
 * Whether two Options are both None, or hold values that `onSome` finds equal, by default as `Result.equals`
 * does.
 *
 * @example
 * ```ts
 * Option.equals(some([1]), some([1])); // => true
 * Option.equals(some(undefined), none()); // => false
 * ```
 */
export function equals<A extends AnyOption, B extends AnyOption>(
  a: A,
  b: B,
  onSome?: (a: SomeOf<A>, b: SomeOf<B>) => boolean,
): boolean;
export function equals(
  a: unknown,
  b: unknown,
  onSome: (a: unknown, b: unknown) => boolean = deepEqual,
): boolean {
  if (!isOption(a)) throw notAnOption("Option.equals", a);
  if (!isOption(b)) throw notAnOption("Option.equals", b);
  checkFunction("Option.equals", onSome);
  return a.some ? b.some && checkAnswer("Option.equals", onSome(a.value, b.value)) : !b.some;
}
