import { checkAnswer } from "../core/answer.js";
import { isResult } from "../core/kind.js";
import { force } from "../core/lazy.js";
import { hasOnlyKeys } from "../core/shape.js";
import type { AnyResult, ErrOf, Inferable, Lazy, OkOf } from "../core/types.js";
import { misuse } from "../core/misuse.js";
import type { Result } from "../core/names.js";
import { err, ok } from "./result.js";

/** The value that `Result.wrap` finds in `X`. */
export type WrappedValue<X> = X extends AnyResult ? OkOf<X> : unknown extends X ? unknown : NonNullable<X>;

/** The error that `Result.wrap` passes on from `X`. */
export type WrappedError<X> = X extends AnyResult ? ErrOf<X> : unknown extends X ? unknown : never;

/** The shapes that `Result.from` reads. */
export type ForeignResult =
  | { readonly ok: true; readonly value?: unknown }
  | { readonly ok: false; readonly error?: unknown }
  | PromiseSettledResult<unknown>
  | { readonly success: true; readonly data: unknown }
  | { readonly success: false; readonly error: unknown }
  | { readonly data: unknown; readonly error: unknown }
  | { isOk(): boolean; readonly value: unknown }
  | { isOk(): boolean; readonly error: unknown };

/** The value type of another library's result. */
export type ForeignValue<X> = X extends
  { readonly ok: false } | { readonly success: false } | PromiseRejectedResult
  ? never
  : X extends { readonly value: infer T }
    ? T
    : X extends { readonly ok: true; readonly value?: infer T }
      ? (unknown extends T ? never : T) | undefined
      : X extends { readonly success: true; readonly data: infer T }
        ? T
        : X extends { readonly data: infer T; readonly error: infer E }
          ? [E & (null | undefined)] extends [never]
            ? never
            : T
          : never;

/** The error type of another library's result. */
export type ForeignError<X> = X extends { readonly ok: true } | { readonly success: true }
  ? never
  : X extends PromiseRejectedResult
    ? unknown
    : X extends { readonly data: unknown; readonly error: infer E }
      ? NonNullable<E>
      : X extends { readonly error: infer E }
        ? E
        : X extends { readonly ok: false; readonly error?: infer E }
          ? (unknown extends E ? never : E) | undefined
          : never;

/**
 * Whether a value is a live Result, from any copy of the package. A plain form is not: see `Result.from`.
 *
 * @example
 * ```ts
 * Result.is(err("bad")); // => true
 * Result.is({ ok: true, value: 1 }); // => false
 * ```
 */
export function is(value: unknown): value is Result<unknown, unknown> {
  return isResult(value);
}

/**
 * Makes a Result of any value: a Result passes, `null` and `undefined` become an Err, and the rest an Ok.
 *
 * In generic code, where the compiler cannot tell whether the value is a Result, use `requireNotNull`.
 *
 * @example
 * ```ts
 * Result.wrap(0); // => Ok(0)
 * Result.wrap(null); // => Err(null)
 * Result.wrap(err("bad")); // => Err("bad")
 * ```
 */
export function wrap<X>(value: X): Result<WrappedValue<X>, WrappedError<X> | Extract<X, null | undefined>>;
/**
 * Makes a Result of any value: a Result passes, `null` and `undefined` fail with `ifMissing`, and the rest is
 * an Ok.
 *
 * If `ifMissing` is a function, it is called to make the error.
 *
 * @example
 * ```ts
 * const ports = new Map([["http", 80]]);
 * Result.wrap(ports.get("http"), "Unknown"); // => Ok(80)
 * Result.wrap(ports.get("gopher"), "Unknown"); // => Err("Unknown")
 * ```
 */
export function wrap<X, const E extends Inferable>(
  value: X,
  ifMissing: Lazy<E>,
): Result<WrappedValue<X>, WrappedError<X> | E>;
export function wrap(value: unknown, ...ifMissing: unknown[]): AnyResult {
  if (value === null || value === undefined) {
    return err(ifMissing.length > 0 ? force("Result.wrap", ifMissing[0]) : value);
  }
  return isResult(value) ? value : ok(value);
}

/**
 * Revives a plain form, or converts another library's result. Only the outer layer is converted.
 *
 * It reads what `toJSON` gives, a `PromiseSettledResult`, Zod's `{ success, data, error }`, `{ data, error }`
 * (an Err unless `error` is nullish), and an object with `isOk()`, as from neverthrow and better-result.
 *
 * From a value of unknown type the payload is `unknown`: validate it before use.
 *
 * @throws A `TypeError` for any other shape, such as a `Response`.
 *
 * @example
 * ```ts
 * Result.from({ ok: true, value: 1 }); // => Ok(1)
 * Result.from({ data: null, error: "Denied" }); // => Err("Denied")
 * ```
 */
export function from<X>(
  other: X,
): Result<
  X extends ForeignResult ? ForeignValue<X> : unknown,
  X extends ForeignResult ? ForeignError<X> : unknown
>;
export function from(other: unknown): AnyResult {
  if (isResult(other)) return other;
  const result = typeof other === "object" && other && readShape(other as Record<string, unknown>);
  if (result) return result;
  throw misuse(
    "Result.from",
    "a plain Result, a settled promise's result, { success, data, error }, { data, error } or an object with isOk()",
    other,
    "For a bare value use ok(…) or Result.wrap.",
  );
}

function readShape(other: Record<string, unknown>): AnyResult | undefined {
  if (typeof other.isOk === "function") {
    const isOk = checkAnswer("Result.from", (other.isOk as () => unknown)());
    if (isOk ? "value" in other : "error" in other) return isOk ? ok(other.value) : err(other.error);
  }
  if (other.ok === true && hasOnlyKeys(other, "ok", "value")) return ok(other.value);
  if (other.ok === false && hasOnlyKeys(other, "ok", "error")) return err(other.error);
  if (other.status === "fulfilled" && "value" in other) return ok(other.value);
  if (other.status === "rejected" && "reason" in other) return err(other.reason);
  if (other.success === true && "data" in other) return ok(other.data);
  if (other.success === false && "error" in other) return err(other.error);
  if ("data" in other && "error" in other) {
    return other.error === null || other.error === undefined ? ok(other.data) : err(other.error);
  }
  return undefined;
}
