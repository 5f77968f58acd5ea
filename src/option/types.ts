import type { AnyOption, Inferable, Lazy, SomeOf } from "../core/types.js";
import type { Plain } from "../errors/plain.js";
import type { Option, Result } from "../index.js";

export interface Some<out T> extends OptionMethods {
  readonly some: true;
  readonly value: T;
  [Symbol.iterator](): Iterator<never, T, unknown>;
}

export interface None extends OptionMethods {
  readonly some: false;
  [Symbol.iterator](): Iterator<None, never, unknown>;
}

export interface OptionMethods {
  isSome(): this is { readonly some: true };
  isNone(): this is { readonly some: false };
  map<O, U>(this: O, f: (value: SomeOf<O>) => U): Option<U>;
  andThen<O, Next extends AnyOption>(this: O, f: (value: SomeOf<O>) => Next): Option<SomeOf<Next>>;
  orElse<O, Next extends AnyOption>(this: O, f: () => Next): Option<SomeOf<O> | SomeOf<Next>>;
  and<Other extends AnyOption>(other: Other): Option<SomeOf<Other>>;
  or<O, Other extends AnyOption>(this: O, other: Other): Option<SomeOf<O> | SomeOf<Other>>;
  zip<O, Other extends AnyOption>(this: O, other: Other): Option<[SomeOf<O>, SomeOf<Other>]>;
  flatten<O extends Option<AnyOption>>(this: O): Option<SomeOf<SomeOf<O>>>;
  filter<O, U extends SomeOf<O>>(this: O, test: (value: SomeOf<O>) => value is U): Option<U>;
  filter<O>(this: O, test: (value: SomeOf<O>) => boolean): Option<SomeOf<O>>;
  tap<O>(this: O, f: (value: SomeOf<O>) => unknown): Option<SomeOf<O>>;
  match<O, A, B>(this: O, cases: { some: (value: SomeOf<O>) => A; none: () => B }): A | B;
  mapOr<O, A, B>(this: O, fallback: A, f: (value: SomeOf<O>) => B): A | B;
  unwrapOr<O, U>(this: O, fallback: U): SomeOf<O> | U;
  unwrapOrElse<O, U>(this: O, f: () => U): SomeOf<O> | U;
  unwrap<O>(this: O): SomeOf<O>;
  expect<O>(this: O, message: string): SomeOf<O>;
  okOr<O, const E extends Inferable>(this: O, error: Lazy<E>): Result<SomeOf<O>, E>;
  toJSON<O>(this: O): Plain<O>;
  toString(): string;
}
