import { KIND } from "../core/kind.js";
import { type Plain, plainFields } from "./plain.js";

/** What every TaggedError's constructor takes besides its fields. */
export interface TaggedErrorOptions {
  readonly message?: string | undefined;
  readonly cause?: unknown;
}

/** The fields of a TaggedError may have any names but those that the error itself needs. */
export type TaggedErrorFields = object & { name?: never; stack?: never; _tag?: never };

/** The plain form of a TaggedError. */
export type TaggedErrorJSON<Tag extends string, Fields> = {
  [K in keyof ({ _tag: Tag; message: string } & Fields) as Exclude<K, "cause">]: K extends "_tag"
    ? Tag
    : K extends "message"
      ? string
      : Plain<Fields[K & keyof Fields]>;
};

/** What every TaggedError has. */
export interface TaggedErrorBase<Tag extends string, Fields> extends Error {
  readonly _tag: Tag;
  readonly name: Tag;
  toJSON(): TaggedErrorJSON<Tag, Fields>;
}

/** The base class that `TaggedError(tag)` gives. */
export interface TaggedErrorClass<Tag extends string> {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- an error with no fields
  new <Fields extends TaggedErrorFields = {}>(
    ...args: Partial<Fields> extends Fields
      ? [fields?: Fields & TaggedErrorOptions]
      : [fields: Fields & TaggedErrorOptions]
  ): TaggedErrorBase<Tag, Fields> & Readonly<Fields>;

  is<Instance = TaggedErrorBase<Tag, unknown>>(
    this: (abstract new (...args: never) => Instance) | void,
    value: unknown,
  ): value is Instance;
}

export function TaggedError<Tag extends string>(tag: Tag): TaggedErrorClass<Tag> {
  class Tagged extends Error {
    declare _tag: string;

    constructor(given: Partial<Tagged> = {}) {
      const { message = tag, cause, name, stack, _tag, ...fields } = given;
      super(message, given);
      this._tag = tag;
      // Defined, not assigned: a field may be called `__proto__`, or `line`, which Safari and Bun keep hidden.
      Object.defineProperties(this, Object.getOwnPropertyDescriptors(fields));
    }

    static is(value: unknown): boolean {
      return value instanceof Error && (value as Tagged)._tag === tag;
    }

    toJSON(): object {
      const { cause, name, stack, ...fields } = this as Error;
      return plainFields({ _tag: tag, ...fields, message: this.message });
    }
  }
  Object.assign(Tagged.prototype, { name: tag, [KIND]: "TaggedError" });
  // The class takes any fields; the public type says which.
  return Tagged as unknown as TaggedErrorClass<Tag>;
}
