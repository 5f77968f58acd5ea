import { setOwn } from "../core/own.js";
import { plainFields } from "./plain.js";
import { taggedClass, type TaggedErrorJSON, type TaggedErrorOptions } from "./tagged-error.js";

const defaultMessage = (ms: number): string => `Timed out after ${ms} ms`;

/**
 * The error of a Task that passed its `timeout`. `ms` is that limit.
 *
 * @example
 * ```ts
 * const error = new TimedOut({ ms: 500 });
 * TimedOut.is(error); // => true
 * error.message; // => "Timed out after 500 ms"
 * error.toJSON(); // => {_tag: "TimedOut", message: "TimedOut", ms: 500}
 * ```
 */
export class TimedOut extends taggedClass("TimedOut")<{ ms: number }> {
  // Every Task bundle has this class, and `TaggedError` would add its checks to them all.
  constructor(fields: { ms: number } & TaggedErrorOptions) {
    super({ ...fields, message: fields.message ?? defaultMessage(fields.ms) });
    for (const [key, value] of Object.entries(fields)) if (!(key in this)) setOwn(this, key, value);
  }

  /** In the stored plain form, the default message is the tag. */
  override toJSON(): TaggedErrorJSON<"TimedOut", { ms: number }> {
    const { _tag, message, cause, name, stack, ...fields } = this;
    // The fields are `ms` and any that a subclass adds.
    return plainFields({
      _tag,
      message: message === defaultMessage(this.ms) ? _tag : message,
      ...fields,
    }) as ReturnType<TimedOut["toJSON"]>;
  }
}
