import { INSPECT, KIND } from "../core/kind.js";
import type { Inferable } from "../core/types.js";
import { Unwrapping } from "../core/unwrapping.js";
import { describe } from "../core/describe.js";
import { plainFields } from "../errors/plain.js";
import { tagOf } from "../errors/tag.js";
import { UnwrapError } from "../errors/unwrap-error.js";
import type { Err, Ok } from "./types.js";

type Callback<Returned = unknown> = (payload: unknown) => Returned;

/** Both branches share this class, so a call site sees one method. `ResultMethods` gives it its types. */
class Result {
  declare readonly ok: boolean;
  declare readonly value: unknown;
  declare readonly error: unknown;

  isOk(): boolean {
    return this.ok;
  }
  isErr(): boolean {
    return !this.ok;
  }
  map(f: Callback): Result {
    return this.ok ? new Success(f(this.value)) : this;
  }
  mapErr(f: Callback): Result {
    return this.ok ? this : new Failure(f(this.error));
  }
  mapBoth(onOk: Callback, onErr: Callback): Result {
    return this.ok ? this.map(onOk) : this.mapErr(onErr);
  }
  andThen(f: Callback<Result>): Result {
    return this.ok ? f(this.value) : this;
  }
  orElse(f: Callback<Result>): Result {
    return this.ok ? this : f(this.error);
  }
  and(other: Result): Result {
    return this.ok ? other : this;
  }
  or(other: Result): Result {
    return this.ok ? this : other;
  }
  zip(other: Result): Result {
    return this.ok ? other.map((value) => [this.value, value]) : this;
  }
  flatten(): unknown {
    return this.ok ? this.value : this;
  }
  check(f: Callback<Result>): Result {
    return this.ok ? f(this.value).and(this) : this;
  }
  filter(test: Callback, error: unknown): Result {
    return !this.ok || test(this.value)
      ? this
      : new Failure(typeof error === "function" ? (error as Callback)(this.value) : error);
  }
  catchTag(tag: string, f: Callback<Result>): Result {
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
  toVoid(): Result {
    return this.ok ? new Success(undefined) : this;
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
    return this.ok ? `Ok(${describe(this.value)})` : `Err(${describe(this.error)})`;
  }
  [INSPECT](): string {
    return String(this);
  }
  [Symbol.iterator](): Unwrapping {
    return this.ok ? new Unwrapping(this.value, undefined) : new Unwrapping(this.error, this);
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

Success.prototype = Failure.prototype = Object.assign(Result.prototype, { [KIND]: "Result" });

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
