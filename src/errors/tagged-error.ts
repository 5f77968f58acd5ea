import { setOwn } from "../core/own.js";
import { KIND } from "../core/kind.js";
import { misuse } from "../core/misuse.js";
import { isError } from "./is-error.js";
import { type Plain, plainFields } from "./plain.js";
import { tagOf } from "./tag.js";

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
  /** What `matchTag` and `catchTag` go by. */
  readonly _tag: Tag;

  /** The same as the tag. */
  readonly name: Tag;

  /**
   * Gives the tag, the message and the fields as plain data, without the stack and the cause.
   *
   * `structuredClone` and `postMessage` drop the tag and fields of any `Error`, so send this form.
   *
   * @example
   * ```ts
   * class Offline extends TaggedError("Offline")<{ url: string }> {}
   *
   * new Offline({ url: "/a", cause: "secret" }).toJSON(); // => {_tag: "Offline", message: "Offline", url: "/a"}
   * ```
   */
  toJSON(): TaggedErrorJSON<Tag, Fields>;

  /**
   * Gives the tag and the message, as for any `Error`.
   *
   * @example
   * ```ts
   * String(new TimedOut({ ms: 5, message: "Too slow" })); // => "TimedOut: Too slow"
   * ```
   */
  toString(): string;
}

/** The base class that `TaggedError(tag)` gives. */
export interface TaggedErrorClass<Tag extends string> {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- an error with no fields
  new <Fields extends TaggedErrorFields = {}>(
    ...args: Partial<Fields> extends Fields
      ? [fields?: Fields & TaggedErrorOptions]
      : [fields: Fields & TaggedErrorOptions]
  ): TaggedErrorBase<Tag, Fields> & Readonly<Fields>;

  /**
   * Whether a value is an `Error` with this tag. A plain form is not. It can be passed on its own, as to
   * `filter`.
   *
   * @example
   * ```ts
   * class Offline extends TaggedError("Offline") {}
   *
   * Offline.is(new Offline()); // => true
   * Offline.is({ _tag: "Offline" }); // => false
   * ```
   */
  readonly is: <
    X,
    // Passed on its own, it has no `this` to name the class, so it picks from the type of the value.
    Instance = [Extract<X, Error & { readonly _tag: Tag }>] extends [never]
      ? TaggedErrorBase<Tag, unknown>
      : Extract<X, Error & { readonly _tag: Tag }>,
  >(
    this: (abstract new (...args: never) => Instance) | void,
    value: X | NoInfer<Instance>,
  ) => value is Instance;
}

/**
 * Makes the base of an `Error` class with a literal `_tag`, the same `name`, a stack and the given fields.
 *
 * The constructor also takes `message`, by default the tag, and `cause`. With no fields it needs no argument.
 * No field may be called `name`, `stack` or `_tag`. A subclass may compute its `message` in a getter.
 *
 * @example
 * ```ts
 * class NotFound extends TaggedError("NotFound")<{ id: string }> {}
 *
 * const error = new NotFound({ id: "7", message: "No such user" });
 * error._tag; // => "NotFound"
 * error.id; // => "7"
 * String(error); // => "NotFound: No such user"
 * ```
 */
export function TaggedError<Tag extends string>(tag: Tag): TaggedErrorClass<Tag> {
  if (typeof tag !== "string") {
    throw misuse("TaggedError", "a tag", tag, 'Write class NotFound extends TaggedError("NotFound") {}.');
  }
  // A subclass would add a constructor frame, which costs 15% in the TaggedError benchmark.
  const Tagged = taggedClass(tag, takeFields);
  (Tagged.prototype as { toJSON: unknown }).toJSON = function (this: TaggedErrorBase<Tag, unknown>): object {
    const { _tag, message, cause, name, stack, ...fields } = this;
    return plainFields({ _tag, message, ...fields });
  };
  return Tagged;
}

function takeFields(error: Error, given: unknown): void {
  if (typeof given !== "object" || !given) {
    throw misuse(`new ${error.name}`, "an object of fields", given, `Write new ${error.name}({ message }).`);
  }
  for (const key of Object.keys(given)) {
    if (!/^(message|cause|name|stack|_tag)$/.test(key)) setOwn(error, key, given[key as never]);
  }
  // The default message must not hide a subclass's getter.
  const prototype = Object.getPrototypeOf(error) as { __lookupGetter__(key: string): unknown };
  if ((given as TaggedErrorOptions).message === undefined && prototype.__lookupGetter__("message"))
    delete (error as Partial<Error>).message;
}

/**
 * The class behind `TaggedError`. On its own it takes no fields, which costs a small bundle less, and suits an error
 * whose message quotes its cause: its plain form has the tag as the message.
 */
export function taggedClass<Tag extends string>(
  tag: Tag,
  addFields?: (error: Error, given: unknown) => void,
): TaggedErrorClass<Tag> {
  class Tagged extends Error {
    declare _tag: string;

    constructor(given: TaggedErrorOptions | null = {}) {
      super(given?.message ?? tag, given as ErrorOptions);
      this._tag = tag;
      addFields?.(this, given);
    }

    static is(value: unknown): boolean {
      return isError(value) && tagOf(value) === tag;
    }

    toJSON(): object {
      return { _tag: tag, message: tag };
    }
  }
  Object.assign(Tagged.prototype, { name: tag, [KIND]: "TaggedError" });
  // The class takes any fields; the public type says which.
  return Tagged as unknown as TaggedErrorClass<Tag>;
}
