import { describe } from "../core/describe.js";
import { taggedClass, type TaggedErrorOptions } from "./tagged-error.js";

function messageOf(cause: unknown): string {
  try {
    const message = (cause as Partial<Error>).message ?? cause;
    if (typeof message === "string") return message;
  } catch {
    // Anything can be thrown: `null`, or an object whose getters throw.
  }
  return describe(cause);
}

/**
 * The default error for a caught throw. Its `cause` is what was thrown, and its message is that of the cause.
 *
 * Its plain form holds neither, so a response leaks nothing.
 *
 * @example
 * ```ts
 * const error = Result.try(() => {
 *   throw new Error("secret");
 * }).unwrapErr();
 * error.message; // => "secret"
 * error.toJSON(); // => {_tag: "Thrown", message: "Thrown"}
 * ```
 */
export class Thrown extends taggedClass("Thrown")<{ cause: unknown }> {
  constructor({ cause, message = messageOf(cause) }: TaggedErrorOptions & { readonly cause: unknown }) {
    super({ cause, message });
  }
}

export const toThrown = (cause: unknown): Thrown => new Thrown({ cause });
