import type { Stream, Task } from "../core/names.js";
import type { Advice, ErrOf } from "../core/types.js";
import type { Channel } from "../coordination/channel.js";
import type { ConcurrencyOptions, TaskOfBlock } from "../task/types.js";

declare global {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unused-vars -- lets these types compile without the DOM's or Node's
  interface ReadableStream<R> {}
}

/** Any Stream at all. */
export type AnyStream = Stream<unknown, unknown>;

/** What the body of `Stream.gen` is given. `yield* emit(item)` waits until the next stage has taken the item. */
export type Emit<in T> = (item: T) => Task<void>;

/** An iterable, but no Task, Result or Option: those are iterable only for the sake of `yield*`. */
export type StreamItems<T> = Iterable<T> & {
  readonly andThen?: Advice<"A Task, a Result or an Option holds no items. Use traverse, or yield* it in Stream.gen">;
};

/** What a Stream can read. */
export type StreamSource<T> = StreamItems<T> | AsyncIterable<T> | Channel<T>;

/** The item type of a Stream or an iterable. */
export type StreamItemOf<S> =
  S extends Stream<infer T, unknown> ? T : S extends Iterable<infer T> ? T : never;

/** The error type of a Stream. */
export type StreamErrOf<S> = S extends Stream<unknown, infer E> ? E : never;

/** The Stream that a body with the generator `Run` gives. */
export type StreamOfBlock<T, Run> = Stream<T, ErrOf<TaskOfBlock<Run>>>;

/** The options of a Stream's `traverse`. */
export interface StreamTraverseOptions extends ConcurrencyOptions {
  /** How many items may have begun and not yet been passed on, by default `concurrency`. */
  readonly window?: number | undefined;
  /** Whether values keep the order of their items, as they do by default. If not, each goes on when it is ready. */
  readonly ordered?: boolean | undefined;
}

/** The options of `batch`. */
export interface BatchOptions {
  /** How many items make a full batch: a positive integer or `Infinity`. */
  readonly size: number;
  /** How many milliseconds after its first item a batch is ready, full or not. By default there is no limit. */
  readonly ms?: number | undefined;
}
