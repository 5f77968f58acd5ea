import { checkFunction } from "../core/misuse.js";
import type { Task } from "../core/names.js";
import type { AnyTask, ErrOf, OkOf } from "../core/types.js";
import { checkedCount, checkedOptions, checkedTime } from "../task/arguments.js";
import { primitive } from "../task/task.js";
import type { Continuation, TaskLike } from "../task/types.js";
import { CacheState } from "./cache-state.js";
import { KeptValues } from "./kept-values.js";

/** The options of a `TaskCache`. */
export interface TaskCacheOptions<T> {
  /** For how many milliseconds an Ok is kept after its load has ended. The default, 0, only shares loads. */
  readonly ttl?: number | ((value: T) => number) | undefined;
  /** How many values are kept, by default 1,000. The least recently used goes first. */
  readonly max?: number | undefined;
}

/** The methods of a `TaskCache` whose load takes a `K`, and gives a `T` or fails with an `E`. */
export interface TaskCache<in K, in out T, out E = never> {
  /**
   * A Task of the key's kept value, or else of the one load that all its callers share. Keys compare as in a Map.
   *
   * A cancelled caller leaves at once. The last to leave cancels the load, and waits for its cleanup. An Err or a
   * defect reaches all who wait, and is not kept.
   *
   * @example
   * ```ts
   * const names = new TaskCache((id: number) => (id === 1 ? ok("Ada") : err("NotFound")));
   * await names.get(1).run(); // => Ok("Ada")
   * await names.get(2).run(); // => Err("NotFound")
   * ```
   */
  get(key: K): Task<T, E>;

  /**
   * Forgets a key. A load under way still answers its callers, but is neither kept nor shared with new ones.
   *
   * With a `value`, it deletes the kept value only if it is that very one, and leaves a load alone. So many callers
   * that find one token stale cause one new load.
   *
   * @example
   * ```ts
   * let loads = 0;
   * const versions = new TaskCache((_page: string) => ok(++loads), { ttl: Infinity });
   * await versions.get("home").run(); // => Ok(1)
   * versions.delete("home");
   * await versions.get("home").run(); // => Ok(2)
   * versions.delete("home", 1);
   * await versions.get("home").run(); // => Ok(2)
   * ```
   */
  delete(key: K, ...value: [] | [value: T]): void;

  /**
   * Does what `delete(key)` does, for every key.
   *
   * @example
   * ```ts
   * let loads = 0;
   * const version = new TaskCache(() => ok(++loads), { ttl: Infinity });
   * await version.get().run(); // => Ok(1)
   * version.clear();
   * await version.get().run(); // => Ok(2)
   * ```
   */
  clear(): void;
}

/** What `new TaskCache` takes. A class's own constructor would refuse a load whose branches have different errors. */
export interface TaskCacheConstructor {
  /** Infers the types from `load`. With no parameter, that gives `get()`. */
  new <R extends Continuation, K = void>(
    load: (key: K) => R,
    options?: TaskCacheOptions<OkOf<R>>,
  ): TaskCache<K, OkOf<R>, ErrOf<R>>;
  /** For type arguments that are written out. */
  new <K, T, E = never>(load: (key: K) => TaskLike<T, E>, options?: TaskCacheOptions<T>): TaskCache<K, T, E>;
}

/**
 * Shares work: callers of one key at one time share one run of `load(key)`, and its Ok is kept for `ttl` ms.
 *
 * That run belongs to the cache. It sees its first caller's context, is its own scope, and may `get` other keys.
 * The cache holds no timer.
 *
 * @example
 * ```ts
 * let loads = 0;
 * const users = new TaskCache((id: number) => Task.sleep(1).map(() => `user ${id}, load ${++loads}`));
 * await Task.all([users.get(7), users.get(7)]).run(); // => Ok(["user 7, load 1", "user 7, load 1"])
 * ```
 */
export const TaskCache = class TaskCache {
  /** The state is behind a function, where a reactive proxy does not follow. */
  private readonly state: () => CacheState;

  constructor(load: (key: unknown) => unknown, options?: TaskCacheOptions<unknown>) {
    checkFunction("TaskCache", load);
    const { ttl = 0, max = 1_000 } = checkedOptions("TaskCache", "ttl: 60000", options);
    const kept = new KeptValues(checkedCount("TaskCache", "max", max));
    const state = new CacheState(load, lifetime(ttl), kept);
    this.state = () => state;
  }

  get(key: unknown): AnyTask {
    const state = this.state();
    return primitive((fiber) => state.get(fiber, key));
  }

  delete(key: unknown, ...value: unknown[]): void {
    if (value.length > 0) this.state().deleteValue(key, value[0]);
    else this.state().delete(key);
  }

  clear(): void {
    this.state().clear();
  }
  // Keys, values and errors pass through the class untouched, so the signatures alone say what they are.
} as TaskCacheConstructor;

function lifetime(ttl: unknown): (value: unknown) => number {
  // Any function can be called with one argument, and its answer is checked.
  if (typeof ttl === "function")
    return (value) => checkedTime("TaskCache", "ttl()", (ttl as (value: unknown) => unknown)(value));
  const ms = checkedTime("TaskCache", "ttl", ttl);
  return () => ms;
}
