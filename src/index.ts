import * as Option from "./option/index.js";
import type { None, Some } from "./option/types.js";
import * as Result from "./result/index.js";
import type { Err, Ok } from "./result/types.js";
import * as Stream from "./stream/index.js";
import type { StreamMethods } from "./stream/methods.js";
import * as Task from "./task/index.js";
import type { TaskMethods } from "./task/methods.js";
import * as Validation from "./validation/index.js";
import type { Invalid } from "./validation/types.js";

// These five are a type and a namespace each. The types are declared here so that a consumer's own
// declarations can name them.

/**
 * Either an Ok with a `value` or an Err with an `error`: the outcome of something that is expected to fail at
 * times.
 *
 * Test `ok` to narrow it. `Result.*` holds the functions that build one or combine many.
 *
 * @example
 * ```ts
 * const half = (n: number): Result<number, "Odd"> => (n % 2 === 0 ? ok(n / 2) : err("Odd"));
 * half(4); // => Ok(2)
 * half(3); // => Err("Odd")
 * ```
 */
type Result<T, E> = Ok<T> | Err<E>;

/**
 * Either a Some with a `value` or None: a value that may be absent.
 *
 * Test `some` to narrow it. Unlike `T | undefined`, it can hold `undefined`. `Option.*` holds the functions
 * that build one or combine many.
 *
 * @example
 * ```ts
 * const find = (id: number): Option<string> => (id === 1 ? some("Ada") : none());
 * find(1); // => Some("Ada")
 * find(2); // => None
 * ```
 */
type Option<T> = Some<T> | None;

/**
 * A Result whose error lists every issue, each with its path.
 *
 * Every Result method works on it, and stops at the first Err as usual. `Validation.*` holds the functions
 * that gather errors.
 *
 * @example
 * ```ts
 * const form: Validation<{ name: string; age: number }, "Empty" | "TooYoung"> = Validation.all({
 *   name: err("Empty"),
 *   age: err("TooYoung"),
 * });
 * form.mapErr(Validation.errors); // => Err(["Empty", "TooYoung"])
 * ```
 */
type Validation<T, E> = Result<T, Invalid<E>>;

/**
 * A description of work that gives a `T` or fails with an `E`, and can be cancelled.
 *
 * It is cold and reusable: nothing happens until `run`, `start` or a `yield*` in a running block, and each
 * run does the work again. It is not a promise, so `await` does not run it. `Task.*` holds the functions that
 * build one or combine many.
 *
 * @example
 * ```ts
 * const half = (n: number): Task<number, "Odd"> => Task.sleep(1).and(n % 2 === 0 ? ok(n / 2) : err("Odd"));
 * await half(4).run(); // => Ok(2)
 * await half(3).run(); // => Err("Odd")
 * ```
 */
interface Task<out T, out E = never> extends TaskMethods {
  /** Lets `yield*` run the Task in `Task.gen` and `Task.fn`. */
  [Symbol.iterator](): Iterator<Task<never, E>, T, unknown>;
}

/**
 * A description of many values of type `T`, which may end in an Err that holds an `E`.
 *
 * It is cold and reusable: `forEach` and `toArray` make the Task that runs it. Its stages run side by side, and
 * each takes an item only when it has room. `Stream.*` holds the functions that build one or merge many.
 *
 * @example
 * ```ts
 * const half = (n: number) => (n % 2 === 0 ? Task.ok(n / 2) : Task.err("Odd"));
 * const halves = (items: number[]): Stream<number, "Odd"> => Stream.from(items).traverse(half);
 * await halves([2, 4, 6]).batch({ size: 2 }).toArray().run(); // => Ok([[1, 2], [3]])
 * await halves([2, 3]).toArray().run(); // => Err("Odd")
 * ```
 */
interface Stream<out T, out E = never> extends StreamMethods {
  /** Carries the item and error types for the compiler. No Stream has it at run time. */
  readonly "~types"?: { readonly item: T; readonly error: E };
}

export { Option, Result, Stream, Task, Validation };

export { matchTag } from "./errors/match-tag.js";
export { TaggedError } from "./errors/tagged-error.js";
export { Thrown } from "./errors/thrown.js";
export { TimedOut } from "./errors/timed-out.js";
export { UnwrapError } from "./errors/unwrap-error.js";
export * from "./guards.js";
export { none, some } from "./option/option.js";
export { err, ok } from "./result/result.js";
export * from "./coordination/index.js";
export * from "./dump/index.js";
export { TaskGroup } from "./coordination/task-group.js";

export type * from "./core/types.js";
export type { HandlerResult, TagHandlers } from "./errors/match-tag.js";
export type { Plain } from "./errors/plain.js";
export type { TagOf, WithoutTag, WithTag } from "./errors/tag.js";
export type {
  TaggedErrorBase,
  TaggedErrorClass,
  TaggedErrorFields,
  TaggedErrorJSON,
  TaggedErrorOptions,
} from "./errors/tagged-error.js";
export type { SomeValues } from "./option/combine.js";
export type * from "./option/types.js";
export type {
  ForeignError,
  ForeignResult,
  ForeignValue,
  WrappedError,
  WrappedValue,
} from "./result/convert.js";
export type * from "./result/types.js";
export type * from "./stream/methods.js";
export type * from "./stream/types.js";
export type * from "./task/methods.js";
export type * from "./task/types.js";
export type { Schema, SchemaAnswer, SchemaIssue } from "./validation/schema.js";
export type * from "./validation/types.js";
