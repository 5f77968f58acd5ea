import type { Implementation } from "../core/implementation.js";
import { type Inspection, showPayload } from "../core/inspect.js";
import { INSPECT, KIND } from "../core/kind.js";
import type { AnyResult, Inferable } from "../core/types.js";
import { Unwrapping } from "../core/unwrapping.js";
import { plainFields } from "../errors/plain.js";
import { tagOf } from "../errors/tag.js";
import { UnwrapError } from "../errors/unwrap-error.js";
import type { Err, Ok, ResultMethods } from "./types.js";

// `ResultMethods` gives the payloads their types. Here they are `never`, which every callback takes.
type Callback<Returned = unknown> = (payload: never) => Returned;

/** The methods of both branches, but for two that `OkResult` overrides. */
class Result implements Implementation<ResultMethods> {
  declare readonly ok: boolean;
  declare readonly value: never;
  declare readonly error: never;

  isOk(): boolean {
    return this.ok;
  }
  isErr(): boolean {
    return !this.ok;
  }
  // eslint-disable-next-line @typescript-eslint/prefer-return-this-type -- the override makes a new Result
  map(_f: Callback): Result {
    return this;
  }
  mapErr(f: Callback): Result {
    return this.ok ? this : new Failure(f(this.error));
  }
  mapBoth(onOk: Callback, onErr: Callback): Result {
    return this.map(onOk).mapErr(onErr);
  }
  andThen(_f: Callback): unknown {
    return this;
  }
  orElse(f: Callback<AnyResult>): unknown {
    return this.ok ? this : f(this.error);
  }
  and(other: AnyResult): unknown {
    return this.ok ? other : this;
  }
  or(other: AnyResult): unknown {
    return this.ok ? this : other;
  }
  zip(other: AnyResult): unknown {
    return this.ok ? other.map((value) => [this.value, value]) : this;
  }
  flatten(): unknown {
    return this.ok ? this.value : this;
  }
  check(f: Callback<AnyResult>): unknown {
    // `and` only passes its argument on.
    return this.ok ? f(this.value).and(this as never) : this;
  }
  filter(test: Callback, error: unknown): Result {
    return !this.ok || test(this.value)
      ? this
      : new Failure(typeof error === "function" ? (error as Callback)(this.value) : error);
  }
  catchTag(tag: string, f: Callback<AnyResult>): unknown {
    return !this.ok && tagOf(this.error) === tag ? f(this.error) : this;
  }
  tap(f: Callback): this {
    if (this.ok) f(this.value);
    return this;
  }
  tapErr(f: Callback): this {
    if (!this.ok) f(this.error);
    return this;
  }
  tapIf(test: Callback, f: Callback): this {
    if (this.ok && test(this.value)) f(this.value);
    return this;
  }
  tapErrIf(test: Callback, f: Callback): this {
    if (!this.ok && test(this.error)) f(this.error);
    return this;
  }
  toVoid(): unknown {
    return this.ok ? ok() : this;
  }
  match(cases: { ok: Callback; err: Callback }): unknown {
    return this.ok ? cases.ok(this.value) : cases.err(this.error);
  }
  mapOr(fallback: unknown, f: Callback): unknown {
    return this.ok ? f(this.value) : fallback;
  }
  unwrapOr(fallback: unknown): unknown {
    return this.ok ? this.value : fallback;
  }
  unwrapOrElse(f: Callback): unknown {
    return this.ok ? this.value : f(this.error);
  }
  unwrap(): unknown {
    return this.expect("Expected Ok");
  }
  expect(message: string): unknown {
    return this.ok ? this.value : failUnwrap(message, this, this.error);
  }
  unwrapErr(): unknown {
    return this.ok ? failUnwrap("Expected Err", this, this.value) : this.error;
  }
  unwrapErrOr(fallback: unknown): unknown {
    return this.ok ? fallback : this.error;
  }
  orThrow(f?: Callback): unknown {
    if (this.ok) return this.value;
    throw f ? f(this.error) : this.error;
  }
  toJSON(): object {
    return plainFields(this);
  }
  toString(): string {
    return this[INSPECT]();
  }
  [INSPECT](...how: Inspection): string {
    return this.ok ? `Ok(${showPayload(this.value, how)})` : `Err(${showPayload(this.error, how)})`;
  }
  [Symbol.iterator](): Unwrapping {
    return this.ok ? new Unwrapping(this.value) : new Unwrapping(this.error, this);
  }
  // Without an async iterator, `yield*` in an async body would await a payload that is a promise. Other payloads
  // get none, because esbuild's output for ES2017 and below would use it in synchronous bodies too.
  get [Symbol.asyncIterator](): (() => Unwrapping) | undefined {
    try {
      if (!(this.value as Partial<PromiseLike<unknown>> | undefined)?.then) return;
    } catch {
      // A payload that throws when read must not be awaited either.
    }
    return this[Symbol.iterator];
  }
}

// An Ok has its own form of the two hottest methods. One that tests `ok` is slower as soon as it has seen both
// branches: see the closure benchmark of the Result chain.
class OkResult extends Result {
  override map(f: Callback): Result {
    return new Success(f(this.value));
  }
  override andThen(f: Callback): unknown {
    return f(this.value);
  }
}

// Two plain constructors, where the class's own would have to branch and a subclass's to call `super`. V8 inlines
// these whole: see the Result chain benchmarks. The casts give them the type of what they make.
const Success = function (this: { ok: boolean; value: unknown }, value: unknown) {
  this.ok = true;
  this.value = value;
} as unknown as new (value: unknown) => Result;

const Failure = function (this: { ok: boolean; error: unknown }, error: unknown) {
  this.ok = false;
  this.error = error;
} as unknown as new (error: unknown) => Result;

Success.prototype = OkResult.prototype;
Failure.prototype = Object.assign(Result.prototype, { [KIND]: "Result" });

export function failUnwrap(message: string, found: unknown, cause: unknown): never {
  throw new UnwrapError({ message: `${message}: ${String(found)}`, cause });
}

/**
 * Makes an Ok that holds nothing.
 *
 * @example
 * ```ts
 * ok(); // => Ok(undefined)
 * ```
 */
export function ok(): Ok<void>;
/**
 * Makes an Ok. The value is held as it is, also a promise or another Result.
 *
 * A literal widens: `ok(1)` is an `Ok<number>`; write `as const` to keep it. As a callback, write
 * `(value) => ok(value)`: a bare `ok` loses the type of the value, as any overloaded function does.
 *
 * @example
 * ```ts
 * const half = (n: number) => (n % 2 === 0 ? ok(n / 2) : err("Odd"));
 * half(8); // => Ok(4)
 * half(7); // => Err("Odd")
 * ```
 */
export function ok<T>(value: T): Ok<T>;
export function ok(value?: unknown): unknown {
  return new Success(value);
}

/**
 * Makes an Err. Any value can be the error, and a literal keeps its type.
 *
 * @example
 * ```ts
 * const find = (id: number) => (id === 1 ? ok("Ada") : err("NotFound"));
 * find(2); // => Err("NotFound")
 * find(1); // => Ok("Ada")
 * ```
 */
export function err<const E extends Inferable>(error: E): Err<E>;
export function err(error: unknown): unknown {
  return new Failure(error);
}
