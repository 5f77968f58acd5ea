import { isAsyncIterable, isIterable, type Keys, keysOf, membersOf, placeOf } from "../core/collection.js";
import type { AnyTask } from "../core/types.js";
import { checkFunction, misuse } from "../core/misuse.js";
import { checkedCount, checkedOptions, checkedWork } from "./arguments.js";
import { Group, type Policy } from "../runtime/group.js";
import { isWork, type Work } from "../runtime/instruction.js";
import type { Items } from "../runtime/source.js";
import { follow } from "../runtime/step.js";
import { primitive } from "./task.js";

/** Makes the state of one run of a combinator. `expected` is the length of an array, and 0 for other items. */
export type Gather = (keys: Keys, expected: number) => Omit<Policy, "start">;

const limitOf = (where: string, options: unknown, fallback: number): number => {
  const { concurrency = fallback } = checkedOptions(where, "concurrency: 4", options);
  return checkedCount(where, "concurrency", concurrency);
};

function group(
  where: string,
  items: Items,
  limit: number,
  keys: Keys,
  start: Policy["start"],
  gather: Gather,
  ownScopes: boolean,
): AnyTask {
  return primitive((fiber) => {
    new Group(where, fiber, items, limit, ownScopes ? undefined : fiber.nearestScope(), {
      start,
      ...gather(keys, Array.isArray(items) ? items.length : 0),
    });
    return undefined;
  });
}

/** Runs a collection of Tasks, which share the scope around them. */
export function overMembers(where: string, collection: unknown, options: unknown, gather: Gather): AnyTask {
  const keys = keysOf(where, collection);
  const members = membersOf(collection, keys);
  const start = (member: unknown, index: number): Work =>
    isWork(member) ? member : checkedWork(where, member, placeOf(index, keys));
  if (Array.isArray(members)) members.forEach(start);
  return group(where, members, limitOf(where, options, Infinity), keys, start, gather, false);
}

/** Runs `f` on items, each in a scope of its own. */
export function overItems(
  where: string,
  items: unknown,
  f: (item: unknown, index: number) => unknown,
  options: unknown,
  defaultLimit: number,
  gather: Gather,
): AnyTask {
  if (!isIterable(items) && !isAsyncIterable(items))
    throw misuse(where, "an iterable or an async iterable", items);
  checkFunction(where, f);
  const start: Policy["start"] = (item, index, member) => {
    const work = f(item, index);
    return isWork(work) ? work : follow(member, where + placeOf(index), work, f);
  };
  return group(where, items, limitOf(where, options, defaultLimit), undefined, start, gather, true);
}
