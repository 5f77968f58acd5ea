import type { AnyOption, AnyResult, AnyTask } from "./types.js";

/** The key, on a prototype, that says what a live value is. Every copy of the package shares it. */
export const KIND: unique symbol = Symbol.for("tworail.kind");

/** Node, Deno and Bun ask this method how `console.log` should show a value. */
export const INSPECT: unique symbol = Symbol.for("nodejs.util.inspect.custom");

export const kindOf = (value: unknown): unknown => (value as { [KIND]?: unknown } | null | undefined)?.[KIND];

export const isResult = (value: unknown): value is AnyResult => kindOf(value) === "Result";

export const isOption = (value: unknown): value is AnyOption => kindOf(value) === "Option";

export const isTask = (value: unknown): value is AnyTask => kindOf(value) === "Task";

export const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as { then?: unknown } | null | undefined)?.then === "function";
