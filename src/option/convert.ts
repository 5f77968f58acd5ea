import { isOption, isResult } from "../core/kind.js";
import { hasOnlyKeys } from "../core/shape.js";
import type { AnyOption, AnyResult, ErrOf, OkOf, SomeOf } from "../core/types.js";
import { misuse } from "../errors/misuse.js";
import type { Option, Result } from "../index.js";
import { notAResult } from "../result/expect-result.js";
import { ok } from "../result/result.js";
import { notAnOption } from "./expect-option.js";
import { none, some } from "./option.js";

export function is(value: unknown): value is Option<unknown> {
  return isOption(value);
}

export function fromNullable<T>(value: T): Option<NonNullable<T>> {
  return value === null || value === undefined ? none() : some(value);
}

export function fromResult<R extends AnyResult>(result: R): Option<OkOf<R>>;
export function fromResult(result: unknown): AnyOption {
  if (!isResult(result)) throw notAResult("Option.fromResult", result);
  return result.ok ? some(result.value) : none();
}

export function from<P extends { readonly some: true; readonly value: unknown } | { readonly some: false }>(
  plain: P,
): Option<SomeOf<P>>;
export function from(plain: unknown): Option<unknown>;
export function from(plain: unknown): AnyOption {
  if (isOption(plain)) return plain;
  if (typeof plain === "object" && plain) {
    const fields = plain as { some?: unknown; value?: unknown };
    if (fields.some === true && hasOnlyKeys(plain, "some", "value")) return some(fields.value);
    if (fields.some === false && hasOnlyKeys(plain, "some")) return none();
  }
  const advice = "For a bare value use some(…) or Option.fromNullable.";
  throw misuse("Option.from", "{ some: true, value } or { some: false }", plain, advice);
}

export function transpose<R extends Result<AnyOption, unknown>>(
  result: R,
): Option<Result<SomeOf<OkOf<R>>, ErrOf<R>>>;
export function transpose(result: unknown): AnyOption {
  if (!isResult(result)) throw notAResult("Option.transpose", result);
  if (!result.ok) return some(result);
  if (!isOption(result.value)) throw notAnOption("Option.transpose", result.value, " inside the Ok");
  return result.value.map((value) => ok(value));
}
