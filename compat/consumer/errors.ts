// This file and its neighbours export inferred values and import no helper type, so the compiler has to name each
// type by itself when it emits declarations.
import { err, matchTag, TaggedError, Thrown, TimedOut, UnwrapError } from "tworail";

export class NotFound extends TaggedError("NotFound")<{ id: string }> {}
export class Offline extends TaggedError("Offline") {}
export class BadRow extends TaggedError("BadRow")<{ line: number; inner?: NotFound }> {
  get where() {
    return `line ${this.line}`;
  }
}

export const Base = TaggedError("Base");
export const base = new Base({ size: 1 });
export const ours = [new Thrown({ cause: 1 }), new TimedOut({ ms: 1 }), new UnwrapError()] as const;
export const plainError = new NotFound({ id: "7" }).toJSON();
export const plainErr = err(new BadRow({ line: 1 })).toJSON();
export const onlyNotFound = (errors: (NotFound | Offline)[]) => errors.filter((error) => NotFound.is(error));

export const status = (error: NotFound | Offline | "Busy") =>
  matchTag(error, { NotFound: ({ id }) => id, Offline: () => 503, Busy: () => 429 });
export const rest = (error: NotFound | Offline) =>
  matchTag(error, { NotFound: () => null, _: (other) => other });
