import { isThenable } from "../core/kind.js";
import type { AnyResult, Inferable } from "../core/types.js";
import { checkFunction, checkOptionalFunction, misuse } from "../core/misuse.js";
import { type Thrown, toThrown } from "../errors/thrown.js";
import type { Result } from "../core/names.js";
import { err, ok } from "./result.js";

type OnThrow = (cause: unknown) => unknown;

function callSafely(where: string, f: () => unknown, onThrow: OnThrow): AnyResult {
  let value: unknown;
  try {
    value = f();
  } catch (cause) {
    return err(onThrow(cause));
  }
  if (!isThenable(value)) return ok(value);
  throw misuse(
    where,
    "a synchronous function",
    value,
    "Use Result.tryAsync or Task.try.",
    "one that returned ",
  );
}

// Each function has an overload without `onThrow`. Were it optional, the compiler would infer the error type from
// wherever the Result goes, though the error is a Thrown.

/**
 * Calls `f` and turns a throw into an Err of `Thrown`.
 *
 * @throws A `TypeError` if `f` returns a promise. Use `Result.tryAsync` for that.
 *
 * @example
 * ```ts
 * Result.try(() => BigInt("12")); // => Ok(12n)
 * Result.try(() => BigInt("x")).mapErr((error) => error._tag); // => Err("Thrown")
 * ```
 */
export function attempt<T>(f: () => T): Result<T, Thrown>;
/**
 * Calls `f` and turns a throw into an Err of `onThrow(cause)`.
 *
 * A throw from `onThrow` reaches the caller.
 *
 * @throws A `TypeError` if `f` returns a promise. Use `Result.tryAsync` for that.
 *
 * @example
 * ```ts
 * Result.try(() => BigInt("12"), () => "NotANumber"); // => Ok(12n)
 * Result.try(() => BigInt("x"), () => "NotANumber"); // => Err("NotANumber")
 * ```
 */
export function attempt<T, const E extends Inferable>(
  f: () => T,
  onThrow: (cause: unknown) => E,
): Result<T, E>;
export function attempt(f: () => unknown, onThrow: OnThrow = toThrown): AnyResult {
  checkFunction("Result.try", f);
  checkFunction("Result.try", onThrow);
  return callSafely("Result.try", f, onThrow);
}

/**
 * Calls `f` at once, and turns a throw or a rejection into an Err of `Thrown`.
 *
 * For work that can be cancelled or retried, use `Task.try`.
 *
 * @example
 * ```ts
 * await Result.tryAsync(() => Promise.resolve(1)); // => Ok(1)
 * (await Result.tryAsync(() => Promise.reject(new Error("down")))).unwrapErr().message; // => "down"
 * ```
 */
export function tryAsync<T>(f: () => T): Promise<Result<Awaited<T>, Thrown>>;
/**
 * Calls `f` at once, and turns a throw or a rejection into an Err of `onThrow(cause)`.
 *
 * A throw from `onThrow` rejects the promise. For work that can be cancelled or retried, use `Task.try`.
 *
 * @example
 * ```ts
 * await Result.tryAsync(() => Promise.resolve(1)); // => Ok(1)
 * await Result.tryAsync(() => Promise.reject(new Error("down")), () => "Offline"); // => Err("Offline")
 * ```
 */
export function tryAsync<T, const E extends Inferable>(
  f: () => T,
  onThrow: (cause: unknown) => E,
): Promise<Result<Awaited<T>, E>>;
export function tryAsync(f: () => unknown, onThrow: OnThrow = toThrown): Promise<AnyResult> {
  checkFunction("Result.tryAsync", f);
  checkFunction("Result.tryAsync", onThrow);
  return (async () => {
    try {
      return ok(await f());
    } catch (cause) {
      return err(onThrow(cause));
    }
  })();
}

/**
 * Turns a function that throws into one that returns a Result, with a `Thrown` as its error.
 *
 * Of an overloaded function, the type keeps the last signature. A call that returns a promise is a `TypeError`.
 *
 * @example
 * ```ts
 * const decode = Result.safe(decodeURIComponent);
 * decode("a%20b"); // => Ok("a b")
 * decode("%").mapErr((error) => error._tag); // => Err("Thrown")
 * ```
 */
export function safe<Args extends unknown[], T>(
  f: (this: void, ...args: Args) => T,
): (...args: Args) => Result<T, Thrown>;
/**
 * Turns a method that throws into one that returns a Result, with a `Thrown` as its error. Its `this` is passed on.
 *
 * @example
 * ```ts
 * const toFixed = Result.safe(function (this: number, digits: number) {
 *   return this.toFixed(digits);
 * });
 * toFixed.call(1.5, 2); // => Ok("1.50")
 * toFixed.call(1.5, -1).isErr(); // => true
 * ```
 */
export function safe<This, Args extends unknown[], T>(
  f: (this: This, ...args: Args) => T,
): (this: This, ...args: Args) => Result<T, Thrown>;
/**
 * Turns a function that throws into one that returns a Result, with `onThrow(cause)` as its error.
 *
 * Of an overloaded function, the type keeps the last signature. A call that returns a promise is a
 * `TypeError`.
 *
 * @example
 * ```ts
 * const decode = Result.safe(decodeURIComponent, () => "BadEscape");
 * decode("a%20b"); // => Ok("a b")
 * decode("%"); // => Err("BadEscape")
 * ```
 */
export function safe<Args extends unknown[], T, const E extends Inferable>(
  f: (this: void, ...args: Args) => T,
  onThrow: (cause: unknown) => E,
): (...args: Args) => Result<T, E>;
/**
 * Turns a method that throws into one that returns a Result, with `onThrow(cause)` as its error.
 *
 * Its `this` is passed on.
 *
 * @example
 * ```ts
 * const toFixed = Result.safe(function (this: number, digits: number) {
 *   return this.toFixed(digits);
 * }, () => "BadDigits");
 * toFixed.call(1.5, 2); // => Ok("1.50")
 * toFixed.call(1.5, -1); // => Err("BadDigits")
 * ```
 */
export function safe<This, Args extends unknown[], T, const E extends Inferable>(
  f: (this: This, ...args: Args) => T,
  onThrow: (cause: unknown) => E,
): (this: This, ...args: Args) => Result<T, E>;
export function safe(
  f: (...args: unknown[]) => unknown,
  onThrow?: OnThrow,
): (...args: unknown[]) => AnyResult {
  checkFunction("Result.safe", f);
  checkOptionalFunction("Result.safe", onThrow);
  return function (this: unknown, ...args) {
    return callSafely("Result.safe", () => f.apply(this, args), onThrow ?? toThrown);
  };
}
