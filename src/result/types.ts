import type { AnyResult, ErrOf, Inferable, OkOf } from "../core/types.js";
import type { Plain } from "../errors/plain.js";
import type { TagOf, WithoutTag, WithTag } from "../errors/tag.js";
import type { Result } from "../index.js";

export interface Ok<out T> extends ResultMethods {
  readonly ok: true;
  readonly value: T;
  [Symbol.iterator](): Iterator<never, T, unknown>;
}

export interface Err<out E> extends ResultMethods {
  readonly ok: false;
  readonly error: E;
  [Symbol.iterator](): Iterator<Err<E>, never, unknown>;
}

// Each method is declared once and reads its types from `this`, so that it stays callable on any union of Results.
export interface ResultMethods {
  isOk(): this is { readonly ok: true };
  isErr(): this is { readonly ok: false };
  map<R, U>(this: R, f: (value: OkOf<R>) => U): Result<U, ErrOf<R>>;
  mapErr<R, const F extends Inferable>(this: R, f: (error: ErrOf<R>) => F): Result<OkOf<R>, F>;
  mapBoth<R, U, const F extends Inferable>(
    this: R,
    onOk: (value: OkOf<R>) => U,
    onErr: (error: ErrOf<R>) => F,
  ): Result<U, F>;
  andThen<R, Next extends AnyResult>(
    this: R,
    f: (value: OkOf<R>) => Next,
  ): Result<OkOf<Next>, ErrOf<R> | ErrOf<Next>>;
  orElse<R, Next extends AnyResult>(
    this: R,
    f: (error: ErrOf<R>) => Next,
  ): Result<OkOf<R> | OkOf<Next>, ErrOf<Next>>;
  and<R, Other extends AnyResult>(this: R, other: Other): Result<OkOf<Other>, ErrOf<R> | ErrOf<Other>>;
  or<R, Other extends AnyResult>(this: R, other: Other): Result<OkOf<R> | OkOf<Other>, ErrOf<Other>>;
  zip<R, Other extends AnyResult>(
    this: R,
    other: Other,
  ): Result<[OkOf<R>, OkOf<Other>], ErrOf<R> | ErrOf<Other>>;
  flatten<R extends Result<AnyResult, unknown>>(this: R): Result<OkOf<OkOf<R>>, ErrOf<R> | ErrOf<OkOf<R>>>;
  check<R, Next extends AnyResult>(
    this: R,
    f: (value: OkOf<R>) => Next,
  ): Result<OkOf<R>, ErrOf<R> | ErrOf<Next>>;
  filter<R, U extends OkOf<R>, const F extends Inferable>(
    this: R,
    test: (value: OkOf<R>) => value is U,
    error: F | ((value: OkOf<R>) => F),
  ): Result<U, ErrOf<R> | F>;
  filter<R, const F extends Inferable>(
    this: R,
    test: (value: OkOf<R>) => boolean,
    error: F | ((value: OkOf<R>) => F),
  ): Result<OkOf<R>, ErrOf<R> | F>;
  catchTag<R, Tag extends TagOf<ErrOf<R>>, Next extends AnyResult>(
    this: R,
    tag: Tag,
    f: (error: WithTag<ErrOf<R>, Tag>) => Next,
  ): Result<OkOf<R> | OkOf<Next>, WithoutTag<ErrOf<R>, Tag> | ErrOf<Next>>;
  tap<R>(this: R, f: (value: OkOf<R>) => unknown): Result<OkOf<R>, ErrOf<R>>;
  tapErr<R>(this: R, f: (error: ErrOf<R>) => unknown): Result<OkOf<R>, ErrOf<R>>;
  tapIf<R>(
    this: R,
    test: (value: OkOf<R>) => boolean,
    f: (value: OkOf<R>) => unknown,
  ): Result<OkOf<R>, ErrOf<R>>;
  tapErrIf<R>(
    this: R,
    test: (error: ErrOf<R>) => boolean,
    f: (error: ErrOf<R>) => unknown,
  ): Result<OkOf<R>, ErrOf<R>>;
  toVoid<R>(this: R): Result<void, ErrOf<R>>;
  match<R, A, B>(this: R, cases: { ok: (value: OkOf<R>) => A; err: (error: ErrOf<R>) => B }): A | B;
  mapOr<R, A, B>(this: R, fallback: A, f: (value: OkOf<R>) => B): A | B;
  unwrapOr<R, U>(this: R, fallback: U): OkOf<R> | U;
  unwrapOrElse<R, U>(this: R, f: (error: ErrOf<R>) => U): OkOf<R> | U;
  unwrap<R>(this: R): OkOf<R>;
  expect<R>(this: R, message: string): OkOf<R>;
  unwrapErr<R>(this: R): ErrOf<R>;
  unwrapErrOr<R, U>(this: R, fallback: U): ErrOf<R> | U;
  orThrow<R>(this: R, f?: (error: ErrOf<R>) => unknown): OkOf<R>;
  toJSON<R>(this: R): Plain<R>;
  toString(): string;
}
