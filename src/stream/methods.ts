import type { Stream, Task } from "../core/names.js";
import type { ErrOf, Inferable, OkOf } from "../core/types.js";
import type { ConcurrencyOptions, Continuation } from "../task/types.js";
import type {
  AnyStream,
  BatchOptions,
  StreamErrOf,
  StreamItemOf,
  StreamItems,
  StreamTraverseOptions,
} from "./types.js";

// Each method reads its types from `this`, so that it stays callable on any union of Streams.
/**
 * The methods of every Stream. None of them runs it.
 *
 * A throw from a callback is a defect: it cancels every stage, and what they hold is dropped.
 */
export interface StreamMethods {
  /**
   * Transforms each item.
   *
   * It awaits nothing: a promise that `f` returns is the new item. To wait or to fail, use `traverse`.
   *
   * @example
   * ```ts
   * await Stream.from([1, 2]).map((n) => n * 10).toArray().run(); // => Ok([10, 20])
   * ```
   */
  map<S, U>(this: S, f: (item: StreamItemOf<S>) => U): Stream<U, StreamErrOf<S>>;

  /**
   * Keeps the items that pass a type guard, and narrows their type.
   *
   * @example
   * ```ts
   * const words = Stream.from(["a", null]).filter((word): word is string => word !== null);
   * await words.map((word) => word.length).toArray().run(); // => Ok([1])
   * ```
   */
  filter<S, U extends StreamItemOf<S>>(
    this: S,
    test: (item: StreamItemOf<S>) => item is U,
  ): Stream<U, StreamErrOf<S>>;

  /**
   * Keeps the items that pass `test`.
   *
   * @example
   * ```ts
   * await Stream.from([1, 2, 3]).filter((n) => n % 2 === 1).toArray().run(); // => Ok([1, 3])
   * ```
   */
  filter<S>(this: S, test: (item: StreamItemOf<S>) => boolean): Stream<StreamItemOf<S>, StreamErrOf<S>>;

  /**
   * Transforms the error that the stream ends with.
   *
   * @example
   * ```ts
   * const failing = Stream.from([1]).traverse(() => err("bad"));
   * await failing.mapErr((reason) => ({ reason })).toArray().run(); // => Err({reason: "bad"})
   * ```
   */
  mapErr<S, const F extends Inferable>(this: S, f: (error: StreamErrOf<S>) => F): Stream<StreamItemOf<S>, F>;

  /**
   * Ends after `count` items, and cancels the earlier stages. It asks for no item beyond its last.
   *
   * @example
   * ```ts
   * await Stream.from([1, 2, 3]).take(2).toArray().run(); // => Ok([1, 2])
   * ```
   */
  take<S>(this: S, count: number): Stream<StreamItemOf<S>, StreamErrOf<S>>;

  /**
   * Replaces each item with those of the iterable or the Stream that `f` gives, one after another.
   *
   * @example
   * ```ts
   * await Stream.from(["a b", "c"]).flatMap((line) => line.split(" ")).toArray().run(); // => Ok(["a", "b", "c"])
   * ```
   */
  flatMap<S, R extends AnyStream | StreamItems<unknown>>(
    this: S,
    f: (item: StreamItemOf<S>) => R,
  ): Stream<StreamItemOf<R>, StreamErrOf<S> | StreamErrOf<R>>;

  /**
   * Replaces each item with the value of the Task, the Result or the promise of a Result that `f` returns.
   *
   * By default one item runs at a time. Each has a scope of its own. A `window` larger than `concurrency` lets work
   * go on past a slow item. An Err cancels the items that are running, and follows the finished values ahead of them.
   *
   * @example
   * ```ts
   * const half = (n: number) => (n % 2 === 0 ? Task.ok(n / 2) : Task.err("Odd"));
   * await Stream.from([2, 4]).traverse(half, { concurrency: 2 }).toArray().run(); // => Ok([1, 2])
   * await Stream.from([2, 3]).traverse(half).toArray().run(); // => Err("Odd")
   * ```
   */
  traverse<S, R extends Continuation>(
    this: S,
    f: (item: StreamItemOf<S>, index: number) => R,
    options?: StreamTraverseOptions,
  ): Stream<OkOf<R>, StreamErrOf<S> | ErrOf<R>>;

  /**
   * Gathers items into arrays of `size`, or fewer once `ms` have passed since the first of them or the stream ends.
   *
   * No batch is empty. A partial one goes on ahead of an Err, and is dropped on a defect or a cancellation.
   *
   * @example
   * ```ts
   * await Stream.from([1, 2, 3]).batch({ size: 2 }).toArray().run(); // => Ok([[1, 2], [3]])
   * ```
   */
  batch<S>(this: S, options: BatchOptions): Stream<StreamItemOf<S>[], StreamErrOf<S>>;

  /**
   * A Task that runs the stream, and `f(item, index)` for one item at a time. `concurrency` allows more at once.
   *
   * It keeps no values, so memory stays flat. Each item has a scope of its own.
   *
   * @example
   * ```ts
   * const sent: string[] = [];
   * await Stream.from(["a", "b"]).forEach((line) => Task.try(() => sent.push(line))).run(); // => Ok(undefined)
   * sent; // => ["a", "b"]
   * await Stream.from(["a"]).forEach(() => err("Offline")).run(); // => Err("Offline")
   * ```
   */
  forEach<S, R extends Continuation>(
    this: S,
    f: (item: StreamItemOf<S>, index: number) => R,
    options?: ConcurrencyOptions,
  ): Task<void, StreamErrOf<S> | ErrOf<R>>;

  /**
   * A Task that runs the stream, and gives all its items or its Err.
   *
   * @example
   * ```ts
   * await Stream.from(new Set(["a", "b"])).toArray().run(); // => Ok(["a", "b"])
   * ```
   */
  toArray<S>(this: S): Task<StreamItemOf<S>[], StreamErrOf<S>>;

  /**
   * A web stream that runs this one as it is read, in the async context of this call.
   *
   * Cancelling it cancels the run, and resolves after the cleanup. An Err or a defect errors it.
   *
   * @example
   * ```ts
   * const body = Stream.from(["a", "b"]).map((text) => new TextEncoder().encode(text)).toReadableStream();
   * await new Response(body).text(); // => "ab"
   * ```
   */
  toReadableStream<S>(this: S): ReadableStream<StreamItemOf<S>>;
}
