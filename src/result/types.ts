import type { AnyResult, BlockValue, ErrOf, Inferable, OkOf } from "../core/types.js";
import type { Plain } from "../errors/plain.js";
import type { TagOf, WithoutTag, WithTag } from "../errors/tag.js";
import type { Result } from "../core/names.js";

/**
 * The branch of a Result that holds a value.
 *
 * @example
 * ```ts
 * const found: Ok<number> = ok(1);
 * found.ok; // => true
 * found.value; // => 1
 * ```
 */
export interface Ok<out T> extends ResultMethods {
  readonly ok: true;
  readonly value: T;
  [Symbol.iterator](): Iterator<never, T, unknown>;
  // Only for `yield*` in an async body. It is no `AsyncIterator`, whose value the compiler would await: a
  // promise in an Ok stays a promise.
  [Symbol.asyncIterator](): { next(): IteratorResult<never, T> };
}

/**
 * The branch of a Result that holds an expected failure.
 *
 * @example
 * ```ts
 * const missing: Err<"NotFound"> = err("NotFound");
 * missing.ok; // => false
 * missing.error; // => "NotFound"
 * ```
 */
export interface Err<out E> extends ResultMethods {
  readonly ok: false;
  readonly error: E;
  [Symbol.iterator](): Iterator<Err<E>, never, unknown>;
  [Symbol.asyncIterator](): { next(): IteratorResult<Err<E>, never> };
}

// Each method is declared once and reads its types from `this`, so that it stays callable on any union of Results.
/** The methods of every Result. A throw from a callback is a defect: it reaches the caller unchanged. */
export interface ResultMethods {
  /**
   * Whether this is an Ok. It narrows both branches, as the `ok` field does.
   *
   * @example
   * ```ts
   * ok(1).isOk(); // => true
   * err("bad").isOk(); // => false
   * ```
   */
  isOk(): this is { readonly ok: true };

  /**
   * Whether this is an Err. It narrows both branches, as the `ok` field does.
   *
   * @example
   * ```ts
   * err("bad").isErr(); // => true
   * ok(1).isErr(); // => false
   * ```
   */
  isErr(): this is { readonly ok: false };

  /**
   * Transforms the value of an Ok.
   *
   * Whatever `f` returns is the new value, a promise or a Result too. If `f` can fail, use `andThen`.
   *
   * @example
   * ```ts
   * ok(2).map((n) => n * 10); // => Ok(20)
   * err("bad").map((n) => n * 10); // => Err("bad")
   * ```
   */
  map<R, U>(this: R, f: (value: OkOf<R>) => U): Result<U, ErrOf<R>>;

  /**
   * Transforms the error of an Err.
   *
   * @example
   * ```ts
   * err("bad").mapErr((reason) => ({ reason })); // => Err({reason: "bad"})
   * ok(2).mapErr((reason) => ({ reason })); // => Ok(2)
   * ```
   */
  mapErr<R, const F extends Inferable>(this: R, f: (error: ErrOf<R>) => F): Result<OkOf<R>, F>;

  /**
   * Transforms the value or the error, and stays on the same branch.
   *
   * @example
   * ```ts
   * ok(2).mapBoth(String, (reason) => ({ reason })); // => Ok("2")
   * err("bad").mapBoth(String, (reason) => ({ reason })); // => Err({reason: "bad"})
   * ```
   */
  mapBoth<R, U, const F extends Inferable>(
    this: R,
    onOk: (value: OkOf<R>) => U,
    onErr: (error: ErrOf<R>) => F,
  ): Result<U, F>;

  /**
   * Continues an Ok with a step that can fail. The step's errors join the union.
   *
   * `f` must return a Result; only the compiler checks that. For an asynchronous step, use a block or a Task.
   *
   * @example
   * ```ts
   * const half = (n: number) => (n % 2 === 0 ? ok(n / 2) : err("Odd"));
   * ok(8).andThen(half); // => Ok(4)
   * ok(7).andThen(half); // => Err("Odd")
   * err("bad").andThen(half); // => Err("bad")
   * ```
   */
  andThen<R, Next extends AnyResult>(
    this: R,
    f: (value: OkOf<R>) => Next,
  ): Result<OkOf<Next>, ErrOf<R> | ErrOf<Next>>;

  /**
   * Recovers from an Err with a step that can fail again. The step's errors replace the union.
   *
   * @example
   * ```ts
   * err("Offline").orElse(() => ok("cached")); // => Ok("cached")
   * ok("fresh").orElse(() => ok("cached")); // => Ok("fresh")
   * ```
   */
  orElse<R, Next extends AnyResult>(
    this: R,
    f: (error: ErrOf<R>) => Next,
  ): Result<OkOf<R> | OkOf<Next>, ErrOf<Next>>;

  /**
   * Gives `other` if this is an Ok, and otherwise this Err. To compute `other` only when needed, use
   * `andThen`.
   *
   * @example
   * ```ts
   * ok(1).and(ok("next")); // => Ok("next")
   * err("bad").and(ok("next")); // => Err("bad")
   * ```
   */
  and<R, Other extends AnyResult>(this: R, other: Other): Result<OkOf<Other>, ErrOf<R> | ErrOf<Other>>;

  /**
   * Gives this Ok, and otherwise `other`. To compute `other` only when needed, use `orElse`.
   *
   * @example
   * ```ts
   * ok(1).or(ok(0)); // => Ok(1)
   * err("bad").or(ok(0)); // => Ok(0)
   * ```
   */
  or<R, Other extends AnyResult>(this: R, other: Other): Result<OkOf<R> | OkOf<Other>, ErrOf<Other>>;

  /**
   * Pairs two values, or gives the first Err.
   *
   * @example
   * ```ts
   * ok(1).zip(ok("a")); // => Ok([1, "a"])
   * ok(1).zip(err("bad")); // => Err("bad")
   * ```
   */
  zip<R, Other extends AnyResult>(
    this: R,
    other: Other,
  ): Result<[OkOf<R>, OkOf<Other>], ErrOf<R> | ErrOf<Other>>;

  /**
   * Removes one layer from a Result that holds a Result.
   *
   * @example
   * ```ts
   * ok(ok(1)).flatten(); // => Ok(1)
   * ok(err("inner")).flatten(); // => Err("inner")
   * ```
   */
  flatten<R extends Result<AnyResult, unknown>>(this: R): Result<OkOf<OkOf<R>>, ErrOf<R> | ErrOf<OkOf<R>>>;

  /**
   * Runs a step that can fail, and keeps the original value if it does not.
   *
   * @example
   * ```ts
   * const inStock = (count: number) => requireTrue(count > 0, "SoldOut");
   * ok(3).check(inStock); // => Ok(3)
   * ok(0).check(inStock); // => Err("SoldOut")
   * ```
   */
  check<R, Next extends AnyResult>(
    this: R,
    f: (value: OkOf<R>) => Next,
  ): Result<OkOf<R>, ErrOf<R> | ErrOf<Next>>;

  /**
   * Keeps a value that passes a type guard, narrowed, and fails with `error` otherwise.
   *
   * If `error` is a function, it is called with the refused value to make the error.
   *
   * @example
   * ```ts
   * const isText = (x: unknown): x is string => typeof x === "string";
   * ok<unknown>("a").filter(isText, "NotText"); // => Ok("a")
   * ok<unknown>(1).filter(isText, "NotText"); // => Err("NotText")
   * ```
   */
  filter<R, U extends OkOf<R>, const F extends Inferable>(
    this: R,
    test: (value: OkOf<R>) => value is U,
    error: F | ((value: OkOf<R>) => F),
  ): Result<U, ErrOf<R> | F>;

  /**
   * Keeps a value that passes the test, and fails with `error` otherwise.
   *
   * If `error` is a function, it is called with the refused value to make the error.
   *
   * @example
   * ```ts
   * const isAdult = (age: number) => age >= 18;
   * ok(30).filter(isAdult, "TooYoung"); // => Ok(30)
   * ok(12).filter(isAdult, (age) => ({ age })); // => Err({age: 12})
   * ```
   */
  filter<R, const F extends Inferable>(
    this: R,
    test: (value: OkOf<R>) => boolean,
    error: F | ((value: OkOf<R>) => F),
  ): Result<OkOf<R>, ErrOf<R> | F>;

  /**
   * Recovers from the errors with one tag, which leave the union.
   *
   * An object's tag is its `_tag`, and a string is its own tag.
   *
   * @example
   * ```ts
   * const find = (id: number) => (id < 0 ? err("BadId") : err("NotFound"));
   * find(1).catchTag("NotFound", () => ok("guest")); // => Ok("guest")
   * find(-1).catchTag("NotFound", () => ok("guest")); // => Err("BadId")
   * ```
   */
  catchTag<R, Tag extends TagOf<ErrOf<R>>, Next extends AnyResult>(
    this: R,
    tag: Tag,
    f: (error: WithTag<ErrOf<R>, Tag>) => Next,
  ): Result<OkOf<R> | OkOf<Next>, WithoutTag<ErrOf<R>, Tag> | ErrOf<Next>>;

  /**
   * Looks at the value of an Ok, and passes the same Result on.
   *
   * What `f` returns is ignored, and a promise is not awaited. If `f` can fail, use `check`.
   *
   * @example
   * ```ts
   * const seen: number[] = [];
   * ok(1).tap((n) => seen.push(n)); // => Ok(1)
   * err("bad").tap((n) => seen.push(n)); // => Err("bad")
   * seen; // => [1]
   * ```
   */
  tap<R>(this: R, f: (value: OkOf<R>) => unknown): Result<OkOf<R>, ErrOf<R>>;

  /**
   * Looks at the error of an Err, and passes the same Result on. What `f` returns is ignored.
   *
   * @example
   * ```ts
   * const log: string[] = [];
   * err("bad").tapErr((reason) => log.push(reason)); // => Err("bad")
   * ok(1).tapErr((reason) => log.push(reason)); // => Ok(1)
   * log; // => ["bad"]
   * ```
   */
  tapErr<R>(this: R, f: (error: ErrOf<R>) => unknown): Result<OkOf<R>, ErrOf<R>>;

  /**
   * Like `tap`, but only for a value that passes the test.
   *
   * @example
   * ```ts
   * const large: number[] = [];
   * const isLarge = (n: number) => n > 100;
   * ok(500).tapIf(isLarge, (n) => large.push(n)); // => Ok(500)
   * ok(5).tapIf(isLarge, (n) => large.push(n)); // => Ok(5)
   * large; // => [500]
   * ```
   */
  tapIf<R>(
    this: R,
    test: (value: OkOf<R>) => boolean,
    f: (value: OkOf<R>) => unknown,
  ): Result<OkOf<R>, ErrOf<R>>;

  /**
   * Like `tapErr`, but only for an error that passes the test.
   *
   * @example
   * ```ts
   * const alerts: number[] = [];
   * const isOurFault = (status: number) => status >= 500;
   * err(503).tapErrIf(isOurFault, (status) => alerts.push(status)); // => Err(503)
   * err(404).tapErrIf(isOurFault, (status) => alerts.push(status)); // => Err(404)
   * alerts; // => [503]
   * ```
   */
  tapErrIf<R>(
    this: R,
    test: (error: ErrOf<R>) => boolean,
    f: (error: ErrOf<R>) => unknown,
  ): Result<OkOf<R>, ErrOf<R>>;

  /**
   * Drops the value of an Ok.
   *
   * @example
   * ```ts
   * ok(1).toVoid(); // => Ok(undefined)
   * err("bad").toVoid(); // => Err("bad")
   * ```
   */
  toVoid<R>(this: R): Result<void, ErrOf<R>>;

  /**
   * Handles both branches, and gives what the chosen handler returns.
   *
   * @example
   * ```ts
   * const show = (result: Result<number, string>) =>
   *   result.match({ ok: (n) => `got ${n}`, err: (reason) => `failed: ${reason}` });
   * show(ok(1)); // => "got 1"
   * show(err("bad")); // => "failed: bad"
   * ```
   */
  match<R, A, B>(this: R, cases: { ok: (value: OkOf<R>) => A; err: (error: ErrOf<R>) => B }): A | B;

  /**
   * Gives `f(value)` for an Ok, and `fallback` for an Err.
   *
   * @example
   * ```ts
   * ok(2).mapOr("unknown", String); // => "2"
   * err("bad").mapOr("unknown", String); // => "unknown"
   * ```
   */
  mapOr<R, A, B>(this: R, fallback: A, f: (value: OkOf<R>) => B): A | B;

  /**
   * Gives the value, or `fallback` for an Err. A function as `fallback` is given as it is, not called.
   *
   * @example
   * ```ts
   * ok(2).unwrapOr(0); // => 2
   * err("bad").unwrapOr(0); // => 0
   * ```
   */
  unwrapOr<R, U>(this: R, fallback: U): OkOf<R> | U;

  /**
   * Gives the value, or `f(error)` for an Err.
   *
   * @example
   * ```ts
   * ok(2).unwrapOrElse(() => 0); // => 2
   * err("bad").unwrapOrElse((reason) => reason.length); // => 3
   * ```
   */
  unwrapOrElse<R, U>(this: R, f: (error: ErrOf<R>) => U): OkOf<R> | U;

  /**
   * Gives the value, where an Err would be a bug. To throw the error itself, use `orThrow`.
   *
   * @throws An `UnwrapError` whose message shows the error and whose `cause` is the error.
   *
   * @example
   * ```ts
   * ok(2).unwrap(); // => 2
   * err("bad").unwrap(); // throws Expected Ok: Err("bad")
   * ```
   */
  unwrap<R>(this: R): OkOf<R>;

  /**
   * Like `unwrap`, with a message that says why an Ok was expected.
   *
   * @throws An `UnwrapError` whose message shows the error and whose `cause` is the error.
   *
   * @example
   * ```ts
   * ok(8080).expect("PORT is set"); // => 8080
   * err("Missing").expect("PORT is set"); // throws PORT is set: Err("Missing")
   * ```
   */
  expect<R>(this: R, message: string): OkOf<R>;

  /**
   * Gives the error, where an Ok would be a bug.
   *
   * @throws An `UnwrapError` whose message shows the value and whose `cause` is the value.
   *
   * @example
   * ```ts
   * err("bad").unwrapErr(); // => "bad"
   * ok(2).unwrapErr(); // throws Expected Err: Ok(2)
   * ```
   */
  unwrapErr<R>(this: R): ErrOf<R>;

  /**
   * Gives the error, or `fallback` for an Ok.
   *
   * @example
   * ```ts
   * err("bad").unwrapErrOr(null); // => "bad"
   * ok(2).unwrapErrOr(null); // => null
   * ```
   */
  unwrapErrOr<R, U>(this: R, fallback: U): ErrOf<R> | U;

  /**
   * Gives the value, or throws the error itself, or `f(error)`: for code that expects exceptions.
   *
   * @example
   * ```ts
   * ok(2).orThrow(); // => 2
   * err("bad").orThrow((reason) => new RangeError(reason)); // throws RangeError: bad
   * ```
   */
  orThrow<R>(this: R, f?: (error: ErrOf<R>) => unknown): OkOf<R>;

  /**
   * Gives the plain form, which survives JSON, `structuredClone` and `postMessage`. `Result.from` revives it.
   *
   * A payload that is a Result, an Option, a TaggedError, an `Invalid` or an array of those is converted too.
   * Any other payload is left as it is, with whatever it holds.
   *
   * @example
   * ```ts
   * ok(some(1)).toJSON(); // => {ok: true, value: {some: true, value: 1}}
   * err("bad").toJSON(); // => {ok: false, error: "bad"}
   * ```
   */
  toJSON<R>(this: R): Plain<R>;
  /** The same, in the form from which tRPC and Hono read the type of a response. */
  toJSON<R extends this>(this: R): Plain<R>;

  /**
   * Shows the Result in a short text. It never throws, and cuts a long payload short. Unlike `console.log`, it leaves
   * out the stack and cause of an error.
   *
   * @example
   * ```ts
   * String(ok([1, 2])); // => "Ok([1, 2])"
   * String(err(404)); // => "Err(404)"
   * ```
   */
  toString(): string;
}

/** What calling the body of `Result.gen` or `Result.fn` gives. */
export type ResultBlockRun =
  | Generator<Err<unknown>, AnyResult | void, unknown>
  | AsyncGenerator<Err<unknown>, AnyResult | void, unknown>;

/** What the compiler advises for a body whose generator is no `ResultBlockRun`. */
export type ResultBlockAdvice<Run> = [Run] extends [
  Generator<Err<unknown>, unknown, unknown> | AsyncGenerator<Err<unknown>, unknown, unknown>,
]
  ? "Write return ok(value)"
  : "Write yield* on a Result";

/** What a block ends with: a Result, or for an async body a promise of one. */
export type ResultOfBlock<Run> =
  Run extends Generator<infer Y, infer R, never>
    ? Result<BlockValue<R>, ErrOf<Y> | ErrOf<R>>
    : Run extends AsyncGenerator<infer Y, infer R, never>
      ? Promise<Result<BlockValue<R>, ErrOf<Y> | ErrOf<R>>>
      : never;
