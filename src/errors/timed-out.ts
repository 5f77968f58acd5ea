import { TaggedError, type TaggedErrorJSON, type TaggedErrorOptions } from "./tagged-error.js";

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
export class TimedOut extends TaggedError("TimedOut")<{ ms: number }> {
  constructor(fields: { ms: number } & TaggedErrorOptions) {
    super({ ...fields, message: fields.message ?? defaultMessage(fields.ms) });
  }

  /** In the stored plain form, the default message is the tag. */
  override toJSON(): TaggedErrorJSON<"TimedOut", { ms: number }> {
    const plain = super.toJSON();
    return plain.message === defaultMessage(this.ms) ? { ...plain, message: this._tag } : plain;
  }
}
