import { misuse } from "./misuse.js";
import { isThenable, kindOf } from "./kind.js";
import { setOwn } from "./own.js";

/** The keys of a record, in order. Iterables have none: their members go by index. */
export type Keys = PropertyKey[] | undefined;

/** Results, Options and Tasks are iterable for the sake of `yield*`, but hold no items. */
export const isIterable = (value: unknown): value is Iterable<unknown> =>
  typeof (value as Partial<Iterable<unknown>> | null | undefined)?.[Symbol.iterator] === "function" &&
  !kindOf(value);

export const isAsyncIterable = (value: unknown): value is AsyncIterable<unknown> =>
  typeof (value as Partial<AsyncIterable<unknown>> | null | undefined)?.[Symbol.asyncIterator] ===
    "function" && !kindOf(value);

export function checkIterable(where: string, items: unknown): void {
  if (!isIterable(items)) throw misuse(where, "an iterable", items, "Pass an array, a Set or a generator.");
}

/** Tells a record from an iterable. Anything else is misuse. */
export function isRecord(where: string, collection: unknown): collection is object {
  if (typeof collection === "object" && collection) {
    if (isIterable(collection)) return false;
    if (!kindOf(collection) && !isThenable(collection) && !isAsyncIterable(collection)) return true;
  }
  throw misuse(where, "an array, an iterable or a record", collection, "Write [a, b] or { a, b }.");
}

export const keysOf = (where: string, collection: unknown): Keys =>
  isRecord(where, collection) ? ownKeys(collection) : undefined;

export function ownKeys(record: object): PropertyKey[] {
  const keys: PropertyKey[] = Object.keys(record);
  for (const symbol of Object.getOwnPropertySymbols(record)) {
    if ({}.propertyIsEnumerable.call(record, symbol)) keys.push(symbol);
  }
  return keys;
}

export const membersOf = (collection: unknown, keys: Keys): Iterable<unknown> =>
  keys
    ? keys.map((key) => (collection as Record<PropertyKey, unknown>)[key])
    : (collection as Iterable<unknown>);

/** Gives values the shape of the collection that they came from. */
export function reshape(values: unknown[], keys: Keys): unknown {
  if (!keys) return values;
  const record = {};
  keys.forEach((key, index) => setOwn(record, key, values[index]));
  return record;
}

/** Says where in a collection a member stands, for a misuse message. */
export const placeOf = (index: number, keys?: Keys): string =>
  keys ? ` at key "${String(keys[index])}"` : ` at index ${index}`;
