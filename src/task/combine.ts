import { reshape } from "../core/collection.js";
import type { AnyResult, AnyTask, CollectionOf, ErrOf, MemberOf, OkOf, OkValues } from "../core/types.js";
import { misuse } from "../core/misuse.js";
import type { Task } from "../core/names.js";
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

const gatherValues: Gather = (keys, expected) => {
  // Made whole, because growing costs time and spare room: see the traverse benchmarks.
  const values: unknown[] = Array(expected);
  return {
    ends: (result, index) => !result.ok || store(values, index, result.value),
    finish: (count) => {
      // The array may have lost items during the run.
      values.length = count;
      return ok(reshape(values, keys));
    },
  };
};

const gatherResults =
  (finish: (results: AnyResult[], keys: PropertyKey[] | undefined) => AnyResult): Gather =>
  (keys) => {
    const results: AnyResult[] = [];
    return { ends: (result, index) => store(results, index, result), finish: () => finish(results, keys) };
  };

/**
 * Runs a collection of Tasks at once, and gives all their values or the first Err to happen.
 *
 * A tuple or a record keeps its shape, and any other iterable gives an array. After a failure, queued members
 * never start, and running ones are cancelled and awaited. What members acquire belongs to the enclosing
 * scope.
 *
 * @example
 * ```ts
 * await Task.all({ id: Task.ok(1), name: Task.ok("Ada") }).run(); // => Ok({id: 1, name: "Ada"})
 * await Task.all([Task.never(), Task.err("bad")], { concurrency: 2 }).run(); // => Err("bad")
 * ```
 */
export function all<C extends CollectionOf<C, TaskLike>>(
  collection: C,
  options?: ConcurrencyOptions,
): Task<OkValues<C>, ErrOf<MemberOf<C>>>;
export function all(collection: unknown, options?: unknown): AnyTask {
  return overMembers("Task.all", collection, options, gatherValues);
}

/**
 * Runs `f(item, index)` for all items at once, and gives the values in input order or the first Err to
 * happen.
 *
 * `concurrency` sets a limit. An item is pulled only when a slot is free, and the source is closed if the
 * group ends early. Each item has a scope of its own.
 *
 * @example
 * ```ts
 * const half = (n: number) => (n % 2 === 0 ? Task.ok(n / 2) : Task.err("Odd"));
 * await Task.traverse([2, 4, 6], half, { concurrency: 2 }).run(); // => Ok([1, 2, 3])
 * await Task.traverse([2, 3], half).run(); // => Err("Odd")
 * ```
 */
export function traverse<Item, R extends Continuation>(
  items: Iterable<Item> | AsyncIterable<Item>,
  f: (item: Item, index: number) => R,
  options?: ConcurrencyOptions,
): Task<OkOf<R>[], ErrOf<R>>;
export function traverse(items: unknown, f: ToWork, options?: unknown): AnyTask {
  return overItems("Task.traverse", items, f, options, Infinity, gatherValues);
}

/**
 * Runs `f(item, index)` for one item at a time, and stops at the first Err.
 *
 * `concurrency` allows more at once. It keeps no values, so memory stays flat on an endless source. Each item
 * has a scope of its own.
 *
 * @example
 * ```ts
 * const sent: string[] = [];
 * await Task.forEach(["a", "b"], (line) => Task.try(() => sent.push(line))).run(); // => Ok(undefined)
 * sent; // => ["a", "b"]
 * ```
 */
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

/**
 * Runs a collection of Tasks at once, and gives every member's Result.
 *
 * An Err stops nothing. A defect still cancels the rest.
 *
 * @example
 * ```ts
 * await Task.allSettled([Task.ok(1), Task.err("bad")]).run(); // => Ok([Ok(1), Err("bad")])
 * ```
 */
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

/**
 * Runs a collection of Tasks at once, and gives all their values or an `Invalid` with every error.
 *
 * Issues come in input order, each under its key or index. A member's own `Invalid` is flattened.
 *
 * @example
 * ```ts
 * const form = Task.validate({ name: Task.err("Taken"), age: Task.ok(36), email: Task.err("Bounced") });
 * await form.mapErr(Validation.errors).run(); // => Err(["Taken", "Bounced"])
 * ```
 */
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

/**
 * Runs Tasks at once, and ends as the first to end does, Ok or Err.
 *
 * The others are cancelled and awaited. A race of no Tasks is a `TypeError`. For the first Ok, use
 * `Task.any`.
 *
 * @example
 * ```ts
 * await Task.race([Task.never(), Task.sleep(1).and(ok("fast"))]).run(); // => Ok("fast")
 * await Task.race([Task.never(), Task.err("bad")]).run(); // => Err("bad")
 * ```
 */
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

/**
 * Runs Tasks at once, and gives the first Ok, or else all the errors in input order.
 *
 * After an Ok the others are cancelled and awaited. With `concurrency: 1` it tries them in turn.
 *
 * @example
 * ```ts
 * await Task.any([Task.err("down"), Task.ok("mirror")]).run(); // => Ok("mirror")
 * await Task.any([Task.err("down"), Task.err("slow")]).run(); // => Err(["down", "slow"])
 * ```
 */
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
