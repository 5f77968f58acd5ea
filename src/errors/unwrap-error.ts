import { TaggedError } from "./tagged-error.js";

export class UnwrapError extends TaggedError("UnwrapError") {
  /** The message shows the cause, so the plain form has the tag instead. */
  override toJSON(): { _tag: "UnwrapError"; message: string } {
    return { _tag: this._tag, message: this._tag };
  }
}
