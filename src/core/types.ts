import type { Option, Result, Task } from "./names.js";

/** Any Result at all: the constraint for code that is generic in a whole Result type. */
export type AnyResult = Result<unknown, unknown>;

/** Any Option at all. */
export type AnyOption = Option<unknown>;

/** Any Task at all. */
export type AnyTask = Task<unknown, unknown>;

/** The value type of a Result, a promise of one, or a Task. */
export type OkOf<R> = R extends { readonly ok: true; readonly value: infer T }
  ? T
  : R extends { readonly ok: false }
    ? never
    : R extends Task<infer T, unknown>
      ? T
      : R extends PromiseLike<infer Inner>
        ? OkOf<Inner>
        : never;

/** The error type of a Result, a promise of one, or a Task. */
export type ErrOf<R> = R extends { readonly ok: false; readonly error: infer E }
  ? E
  : R extends { readonly ok: true }
    ? never
    : R extends Task<unknown, infer E>
      ? E
      : R extends PromiseLike<infer Inner>
        ? ErrOf<Inner>
        : never;

/** The value type of an Option. */
export type SomeOf<O> = O extends { readonly some: true; readonly value: infer T } ? T : never;

/** Accepts every value. As a constraint, it makes inference keep literals and leave arrays mutable. */
export type Inferable =
  | string
  | number
  | boolean
  | bigint
  | null
  | undefined
  | Inferable[]
  | { [key: string]: Inferable }
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- with null and undefined, it is `unknown`
  | {};

/** An error, or a function that makes one and is called only on failure. */
export type Lazy<E> = E | (() => E);

/** The union of a collection's members. */
export type MemberOf<C> = C extends Iterable<infer Member> ? Member : C[keyof C];

/** A collection of Results or Tasks with each member replaced by its value. */
export type OkValues<C> = C extends readonly unknown[]
  ? { -readonly [K in keyof C]: OkOf<C[K]> }
  : C extends Iterable<infer Member>
    ? OkOf<Member>[]
    : { -readonly [K in keyof C]: OkOf<C[K]> };

/** A collection whose members must all be of one type. */
export type CollectionOf<C, Member> =
  readonly [] | Iterable<Member> | (object & { readonly [K in keyof C]: Member });

/** The value of a block whose body returns `R`: `void` where it returns nothing. */
export type BlockValue<R> = R extends void ? void : OkOf<R>;

/** A type that no value has. It puts its advice into the compiler's error message. */
export type Advice<Text extends string> = { readonly [Key in Text]: never };
