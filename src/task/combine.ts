import { reshape } from "../core/collection.js";
import type { AnyResult, AnyTask, CollectionOf, ErrOf, MemberOf, OkOf, OkValues } from "../core/types.js";
import { misuse } from "../errors/misuse.js";
import type { Task } from "../index.js";
import { err, ok } from "../result/result.js";
import { addIssues, invalid } from "../validation/issues.js";
import type { Invalid, Issue, IssueError } from "../validation/types.js";
import { type Gather, overItems, overMembers } from "./concurrent.js";
import type { ConcurrencyOptions, Continuation, SettledResults, TaskLike } from "./types.js";

type ToWork = (item: unknown, index: number) => unknown;

/** Writes at an index without leaving holes, which would turn a large array into a slow dictionary. */
function store(list: unknown[], index: number, value: unknown): false {
  while (list.length < index) list.push(undefined);
  list[index] = value;
  return false;
}

const gatherValues: Gather = (keys) => {
  const values: unknown[] = [];
  return {
    ends: (result, index) => !result.ok || store(values, index, result.value),
    finish: () => ok(reshape(values, keys)),
  };
};

const gatherResults =
  (finish: (results: AnyResult[], keys: PropertyKey[] | undefined) => AnyResult): Gather =>
  (keys) => {
    const results: AnyResult[] = [];
    return { ends: (result, index) => store(results, index, result), finish: () => finish(results, keys) };
  };

export function all<C extends CollectionOf<C, TaskLike>>(
  collection: C,
  options?: ConcurrencyOptions,
): Task<OkValues<C>, ErrOf<MemberOf<C>>>;
export function all(collection: unknown, options?: unknown): AnyTask {
  return overMembers("Task.all", collection, options, gatherValues);
}

export function traverse<Item, R extends Continuation>(
  items: Iterable<Item> | AsyncIterable<Item>,
  f: (item: Item, index: number) => R,
  options?: ConcurrencyOptions,
): Task<OkOf<R>[], ErrOf<R>>;
export function traverse(items: unknown, f: ToWork, options?: unknown): AnyTask {
  return overItems("Task.traverse", items, f, options, Infinity, gatherValues);
}

export function forEach<Item, R extends Continuation>(
  items: Iterable<Item> | AsyncIterable<Item>,
  f: (item: Item, index: number) => R,
  options?: ConcurrencyOptions,
): Task<void, ErrOf<R>>;
export function forEach(items: unknown, f: ToWork, options?: unknown): AnyTask {
  return overItems("Task.forEach", items, f, options, 1, () => ({
    ends: (result) => !result.ok,
    finish: () => ok(),
  }));
}

export function allSettled<C extends CollectionOf<C, TaskLike>>(
  collection: C,
  options?: ConcurrencyOptions,
): Task<SettledResults<C>>;
export function allSettled(collection: unknown, options?: unknown): AnyTask {
  return overMembers(
    "Task.allSettled",
    collection,
    options,
    gatherResults((results, keys) => ok(reshape(results, keys))),
  );
}

export function validate<C extends CollectionOf<C, TaskLike>>(
  collection: C,
  options?: ConcurrencyOptions,
): Task<OkValues<C>, Invalid<IssueError<ErrOf<MemberOf<C>>>>>;
export function validate(collection: unknown, options?: unknown): AnyTask {
  const gather = gatherResults((results, keys) => {
    const issues: Issue<unknown>[] = [];
    const values = results.map((result, index) =>
      result.unwrapOrElse((error) => addIssues(issues, error, [keys?.[index] ?? index])),
    );
    return issues.length > 0 ? invalid(issues) : ok(reshape(values, keys));
  });
  return overMembers("Task.validate", collection, options, gather);
}

export function race<R extends readonly TaskLike[] | Iterable<TaskLike>>(
  tasks: R,
): Task<OkOf<MemberOf<R>>, ErrOf<MemberOf<R>>>;
export function race(tasks: unknown): AnyTask {
  const refuse = (): never => {
    throw misuse("Task.race", "at least one Task", tasks, "To wait for ever, use Task.never().");
  };
  if (Array.isArray(tasks) && tasks.length === 0) refuse();
  return overMembers("Task.race", tasks, undefined, () => ({ ends: () => true, finish: refuse }));
}

export function any<R extends readonly TaskLike[] | Iterable<TaskLike>>(
  tasks: R,
  options?: ConcurrencyOptions,
): Task<OkOf<MemberOf<R>>, ErrOf<MemberOf<R>>[]>;
export function any(tasks: unknown, options?: unknown): AnyTask {
  return overMembers("Task.any", tasks, options, () => {
    const errors: unknown[] = [];
    return {
      ends: (result, index) => result.ok || store(errors, index, result.error),
      finish: () => err(errors),
    };
  });
}
