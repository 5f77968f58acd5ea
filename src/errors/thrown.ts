import { describe } from "./describe.js";
import { TaggedError, type TaggedErrorOptions } from "./tagged-error.js";

function messageOf(cause: unknown): string {
  try {
    const message = typeof cause === "string" ? cause : (cause as Partial<Error>).message;
    if (typeof message === "string") return message;
  } catch {
    // Anything can be thrown: `null`, or an object whose getters throw.
  }
  return describe(cause);
}

export class Thrown extends TaggedError("Thrown")<{ cause: unknown }> {
  constructor({ cause, message = messageOf(cause) }: TaggedErrorOptions & { readonly cause: unknown }) {
    super({ cause, message });
  }

  /** The message comes from the cause, so the plain form has the tag instead. */
  override toJSON(): { _tag: "Thrown"; message: string } {
    return { _tag: this._tag, message: this._tag };
  }
}

export const toThrown = (cause: unknown): Thrown => new Thrown({ cause });
