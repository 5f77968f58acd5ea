import * as Option from "./option/index.js";
import type { None, Some } from "./option/types.js";
import * as Result from "./result/index.js";
import type { Err, Ok } from "./result/types.js";
import * as Task from "./task/index.js";
import type { TaskMethods } from "./task/methods.js";
import * as Validation from "./validation/index.js";
import type { Invalid } from "./validation/types.js";

// These four are a type and a namespace each. The types are declared here so that a consumer's own
// declarations can name them.

type Result<T, E> = Ok<T> | Err<E>;

type Option<T> = Some<T> | None;

type Validation<T, E> = Result<T, Invalid<E>>;

interface Task<out T, out E = never> extends TaskMethods {
  [Symbol.iterator](): Iterator<Task<never, E>, T, unknown>;
}

export { Option, Result, Task, Validation };

export { matchTag } from "./errors/match-tag.js";
export { TaggedError } from "./errors/tagged-error.js";
export { Thrown } from "./errors/thrown.js";
export { TimedOut } from "./errors/timed-out.js";
export { UnwrapError } from "./errors/unwrap-error.js";
export * from "./guards.js";
export { none, some } from "./option/option.js";
export { err, ok } from "./result/result.js";
export { RateLimit } from "./task/rate-limit.js";
export { Semaphore } from "./task/semaphore.js";
export { TaskGroup } from "./task/task-group.js";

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
export type * from "./task/methods.js";
export type * from "./task/types.js";
export type { Schema, SchemaAnswer, SchemaIssue } from "./validation/schema.js";
export type * from "./validation/types.js";
