import type { AnyOption, Inferable, Lazy, SomeOf } from "../core/types.js";
import type { Plain } from "../errors/plain.js";
import type { Option, Result } from "../core/names.js";

/**
 * The branch of an Option that holds a value.
 *
 * @example
 * ```ts
 * const found: Some<number> = some(1);
 * found.some; // => true
 * found.value; // => 1
 * ```
 */
export interface Some<out T> extends OptionMethods {
  readonly some: true;
  readonly value: T;
  [Symbol.iterator](): Iterator<never, T, unknown>;
}

/**
 * The branch of an Option that holds nothing. Test for it with `some` or `isNone()`, not with `===`.
 *
 * @example
 * ```ts
 * const missing: None = none();
 * missing.some; // => false
 * ```
 */
export interface None extends OptionMethods {
  readonly some: false;
  [Symbol.iterator](): Iterator<None, never, unknown>;
}

/** The methods of every Option. A throw from a callback is a defect: it reaches the caller unchanged. */
export interface OptionMethods {
  /**
   * Whether this is a Some. It narrows both branches, as the `some` field does.
   *
   * @example
   * ```ts
   * some(1).isSome(); // => true
   * none().isSome(); // => false
   * ```
   */
  isSome(): this is { readonly some: true };

  /**
   * Whether this is a None. It narrows both branches, as the `some` field does.
   *
   * @example
   * ```ts
   * none().isNone(); // => true
   * some(1).isNone(); // => false
   * ```
   */
  isNone(): this is { readonly some: false };

  /**
   * Transforms the value of a Some.
   *
   * Whatever `f` returns is the new value, `null` too. To make that a None, use `andThen` with
   * `Option.fromNullable`.
   *
   * @example
   * ```ts
   * some(2).map((n) => n * 10); // => Some(20)
   * none().map((n) => n * 10); // => None
   * ```
   */
  map<O, U>(this: O, f: (value: SomeOf<O>) => U): Option<U>;

  /**
   * Continues a Some with a step that may find nothing. `f` must return an Option; only the compiler checks
   * that.
   *
   * @example
   * ```ts
   * const initial = (name: string) => Option.fromNullable(name[0]);
   * some("Ada").andThen(initial); // => Some("A")
   * some("").andThen(initial); // => None
   * ```
   */
  andThen<O, Next extends AnyOption>(this: O, f: (value: SomeOf<O>) => Next): Option<SomeOf<Next>>;

  /**
   * Gives this Some, and otherwise the Option that `f` returns.
   *
   * @example
   * ```ts
   * some(1).orElse(() => some(0)); // => Some(1)
   * none().orElse(() => some(0)); // => Some(0)
   * ```
   */
  orElse<O, Next extends AnyOption>(this: O, f: () => Next): Option<SomeOf<O> | SomeOf<Next>>;

  /**
   * Gives `other` if this is a Some. To compute `other` only when needed, use `andThen`.
   *
   * @example
   * ```ts
   * some(1).and(some("next")); // => Some("next")
   * none().and(some("next")); // => None
   * ```
   */
  and<Other extends AnyOption>(other: Other): Option<SomeOf<Other>>;

  /**
   * Gives this Some, and otherwise `other`. To compute `other` only when needed, use `orElse`.
   *
   * @example
   * ```ts
   * some(1).or(some(0)); // => Some(1)
   * none().or(some(0)); // => Some(0)
   * ```
   */
  or<O, Other extends AnyOption>(this: O, other: Other): Option<SomeOf<O> | SomeOf<Other>>;

  /**
   * Pairs two values, if both are there.
   *
   * @example
   * ```ts
   * some(1).zip(some("a")); // => Some([1, "a"])
   * some(1).zip(none()); // => None
   * ```
   */
  zip<O, Other extends AnyOption>(this: O, other: Other): Option<[SomeOf<O>, SomeOf<Other>]>;

  /**
   * Removes one layer from an Option that holds an Option.
   *
   * @example
   * ```ts
   * some(some(1)).flatten(); // => Some(1)
   * some(none()).flatten(); // => None
   * ```
   */
  flatten<O extends Option<AnyOption>>(this: O): Option<SomeOf<SomeOf<O>>>;

  /**
   * Keeps a value that passes a type guard, narrowed.
   *
   * @example
   * ```ts
   * const isText = (x: unknown): x is string => typeof x === "string";
   * some<unknown>("a").filter(isText); // => Some("a")
   * some<unknown>(1).filter(isText); // => None
   * ```
   */
  filter<O, U extends SomeOf<O>>(this: O, test: (value: SomeOf<O>) => value is U): Option<U>;

  /**
   * Keeps a value that passes the test.
   *
   * @example
   * ```ts
   * some(30).filter((age) => age >= 18); // => Some(30)
   * some(12).filter((age) => age >= 18); // => None
   * ```
   */
  filter<O>(this: O, test: (value: SomeOf<O>) => boolean): Option<SomeOf<O>>;

  /**
   * Looks at the value of a Some, and passes the same Option on. What `f` returns is ignored.
   *
   * @example
   * ```ts
   * const seen: number[] = [];
   * some(1).tap((n) => seen.push(n)); // => Some(1)
   * none().tap((n) => seen.push(n)); // => None
   * seen; // => [1]
   * ```
   */
  tap<O>(this: O, f: (value: SomeOf<O>) => unknown): Option<SomeOf<O>>;

  /**
   * Handles both branches, and gives what the chosen handler returns.
   *
   * @example
   * ```ts
   * const greet = (name: Option<string>) => name.match({ some: (text) => `Hi ${text}`, none: () => "Hi" });
   * greet(some("Ada")); // => "Hi Ada"
   * greet(none()); // => "Hi"
   * ```
   */
  match<O, A, B>(this: O, cases: { some: (value: SomeOf<O>) => A; none: () => B }): A | B;

  /**
   * Gives `f(value)` for a Some, and `fallback` for a None.
   *
   * @example
   * ```ts
   * some(2).mapOr("unknown", String); // => "2"
   * none().mapOr("unknown", String); // => "unknown"
   * ```
   */
  mapOr<O, A, B>(this: O, fallback: A, f: (value: SomeOf<O>) => B): A | B;

  /**
   * Gives the value, or `fallback` for a None. A function as `fallback` is given as it is, not called.
   *
   * @example
   * ```ts
   * some(2).unwrapOr(null); // => 2
   * none().unwrapOr(null); // => null
   * ```
   */
  unwrapOr<O, U>(this: O, fallback: U): SomeOf<O> | U;

  /**
   * Gives the value, or what `f` returns for a None.
   *
   * @example
   * ```ts
   * some(2).unwrapOrElse(() => 0); // => 2
   * none().unwrapOrElse(() => 0); // => 0
   * ```
   */
  unwrapOrElse<O, U>(this: O, f: () => U): SomeOf<O> | U;

  /**
   * Gives the value, where a None would be a bug.
   *
   * @throws An `UnwrapError` for a None.
   *
   * @example
   * ```ts
   * some(2).unwrap(); // => 2
   * none().unwrap(); // throws Expected Some: None
   * ```
   */
  unwrap<O>(this: O): SomeOf<O>;

  /**
   * Like `unwrap`, with a message that says why a Some was expected.
   *
   * @throws An `UnwrapError` for a None.
   *
   * @example
   * ```ts
   * some(8080).expect("PORT is set"); // => 8080
   * none().expect("PORT is set"); // throws PORT is set: None
   * ```
   */
  expect<O>(this: O, message: string): SomeOf<O>;

  /**
   * Converts to a Result, in which a None fails with `error`. If that is a function, it is called to make the
   * error.
   *
   * @example
   * ```ts
   * some(1).okOr("Missing"); // => Ok(1)
   * none().okOr("Missing"); // => Err("Missing")
   * ```
   */
  okOr<O, const E extends Inferable>(this: O, error: Lazy<E>): Result<SomeOf<O>, E>;

  /**
   * Gives the plain form, which survives JSON, `structuredClone` and `postMessage`. `Option.from` revives it.
   *
   * A value that is a Result, an Option, a TaggedError, an `Invalid` or an array of those is converted too.
   *
   * @example
   * ```ts
   * some(1).toJSON(); // => {some: true, value: 1}
   * none().toJSON(); // => {some: false}
   * ```
   */
  toJSON<O>(this: O): Plain<O>;
  /** The same, in the form from which tRPC and Hono read the type of a response. */
  toJSON<O extends this>(this: O): Plain<O>;

  /**
   * Shows the Option in a short text. It never throws, and cuts a long value short.
   *
   * @example
   * ```ts
   * String(some(1)); // => "Some(1)"
   * String(none()); // => "None"
   * ```
   */
  toString(): string;
}
