import { isIterable, placeOf } from "../core/collection.js";
import { bodyOf, selfOf } from "../core/generator.js";
import { checkFunction, misuse } from "../core/misuse.js";
import type { Stream } from "../core/names.js";
import type { Advice, Inferable } from "../core/types.js";
import { type Thrown, toThrown } from "../errors/thrown.js";
import type { OnThrow as ToError, StepFunction } from "../runtime/step.js";
import { block, prepare } from "../task/block.js";
import type { StepContext, TaskBlockAdvice, TaskBlockRun } from "../task/types.js";
import { Emitting } from "./emitting.js";
import { isStream, openerOf } from "./identity.js";
import { Merging } from "./merge.js";
import { notASource, Opening } from "./opening.js";
import { isReadable, reading } from "./reading.js";
import { toStream } from "./stream.js";
import type { AnyStream, Emit, StreamErrOf, StreamItemOf, StreamOfBlock, StreamSource } from "./types.js";

/**
 * A Stream of the items of an iterable, an async iterable or a Channel. A throw from the source is a defect.
 *
 * A function is called at each run, and its `signal` aborts if the stream stops before the source has ended. The
 * source is then closed too. A Channel is read until it is closed, and is never closed by the stream.
 *
 * @example
 * ```ts
 * await Stream.from([1, 2]).toArray().run(); // => Ok([1, 2])
 * const names = Stream.from(async function* () {
 *   yield await Promise.resolve("Ada");
 * });
 * await names.toArray().run(); // => Ok(["Ada"])
 * ```
 */
export function from<T>(
  source: StreamSource<T> | ((context: StepContext) => StreamSource<T> | PromiseLike<StreamSource<T>>),
): Stream<T>;
export function from(source: unknown): AnyStream {
  const origin = { where: "Stream.from" };
  if (isReadable(source)) return toStream(reading(origin, source));
  if (typeof source !== "function") throw notASource(origin.where, source);
  return toStream((downstream) => new Opening(downstream, origin, source as StepFunction));
}

// Two overloads, because with one the compiler would take the error type from the context, in place of `Thrown`.
/**
 * Like `Stream.from` with a function, but a throw from the function or the source is the Err `onThrow(cause)`.
 *
 * @example
 * ```ts
 * const parse = (text: string) => Stream.try(() => JSON.parse(text) as number[], () => "BadJson");
 * await parse("[1, 2]").toArray().run(); // => Ok([1, 2])
 * await parse("[").toArray().run(); // => Err("BadJson")
 * ```
 */
export function attempt<T, const E extends Inferable>(
  f: (context: StepContext) => StreamSource<T> | PromiseLike<StreamSource<T>>,
  onThrow: (cause: unknown) => E,
): Stream<T, E>;
/**
 * Like `Stream.from` with a function, but a throw from the function or the source is an Err that holds a `Thrown`.
 *
 * @example
 * ```ts
 * const lines = Stream.try(function* () {
 *   yield "first";
 *   throw new Error("cut off");
 * });
 * await lines.take(1).toArray().run(); // => Ok(["first"])
 * await lines.mapErr((thrown) => thrown.message).toArray().run(); // => Err("cut off")
 * ```
 */
export function attempt<T, OnThrow extends (cause: unknown) => unknown = never>(
  f: (context: StepContext) => StreamSource<T> | PromiseLike<StreamSource<T>>,
  onThrow?: OnThrow,
): Stream<T, Thrown | ReturnType<OnThrow>>;
export function attempt(f: StepFunction, onThrow: ToError = toThrown): AnyStream {
  const where = "Stream.try";
  const origin = { where, onThrow: checkFunction(where, onThrow) };
  checkFunction(where, f);
  return toStream((downstream) => new Opening(downstream, origin, f));
}

/**
 * Makes a Stream from a Task block. `yield* emit(item)` waits until the next stage has taken the item.
 *
 * The body is a scope, and an Err from it ends the stream. It ends when its last item has been taken, which is
 * before later stages have finished with that item. Annotate `emit` to give the Stream its item type.
 *
 * @example
 * ```ts
 * const countdown = (start: number) =>
 *   Stream.gen(function* (emit: Emit<number>) {
 *     yield* requireTrue(start > 0, "TooLate");
 *     for (let n = start; n > 0; n--) yield* emit(n);
 *   });
 * await countdown(3).toArray().run(); // => Ok([3, 2, 1])
 * await countdown(0).toArray().run(); // => Err("TooLate")
 * ```
 */
export function gen<T, Run extends TaskBlockRun | Advice<TaskBlockAdvice<Run>>>(
  body: (emit: Emit<T>) => Run,
): StreamOfBlock<T, Run>;
/**
 * Makes a Stream from a block that has `self` as its `this`: the form for a class's methods.
 *
 * @example
 * ```ts
 * class Shelf {
 *   books = ["Emma", "Ulysses"];
 *   titles() {
 *     return Stream.gen(this, function* (emit: Emit<string>) {
 *       for (const book of this.books) yield* emit(book);
 *     });
 *   }
 * }
 * await new Shelf().titles().toArray().run(); // => Ok(["Emma", "Ulysses"])
 * ```
 */
export function gen<This, T, Run extends TaskBlockRun | Advice<TaskBlockAdvice<Run>>>(
  self: This,
  body: (this: This, emit: Emit<T>) => Run,
): StreamOfBlock<T, Run>;
export function gen(first: unknown, second?: unknown): AnyStream {
  const definition = prepare("Stream.gen", bodyOf(first, second));
  const self = selfOf(first, second);
  return toStream((downstream) => new Emitting(downstream, (emit) => block(definition, self, [emit])));
}

/**
 * A Stream of the items of all the streams, as they come. An Err from one cancels the others at once.
 *
 * @example
 * ```ts
 * const slow = Stream.from(["slow"]).traverse((word) => Task.sleep(20).and(ok(word)));
 * await Stream.merge([slow, Stream.from([1, 2])]).toArray().run(); // => Ok([1, 2, "slow"])
 * ```
 */
export function merge<S extends AnyStream>(streams: Iterable<S>): Stream<StreamItemOf<S>, StreamErrOf<S>>;
export function merge(streams: unknown): AnyStream {
  const where = "Stream.merge";
  if (!isIterable(streams)) throw misuse(where, "an iterable of Streams", streams, "Write [a, b].");
  const sources = Array.from(streams, (stream, index) => {
    if (isStream(stream)) return openerOf(stream);
    throw misuse(where, `a Stream${placeOf(index)}`, stream, "Wrap it in Stream.from(…).");
  });
  return toStream((downstream) => new Merging(downstream, sources));
}
