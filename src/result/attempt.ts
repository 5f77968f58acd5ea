import { isThenable } from "../core/kind.js";
import type { AnyResult, Inferable } from "../core/types.js";
import { checkFunction, checkOptionalFunction, dropRejection, misuse } from "../errors/misuse.js";
import { type Thrown, toThrown } from "../errors/thrown.js";
import type { Result } from "../index.js";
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
  dropRejection(value);
  throw misuse(
    where,
    "a synchronous function",
    value,
    "Use Result.tryAsync or Task.try.",
    "one that returned ",
  );
}

export function attempt<T, const E extends Inferable = Thrown>(
  f: () => T,
  onThrow?: (cause: unknown) => E,
): Result<T, E>;
export function attempt(f: () => unknown, onThrow: OnThrow = toThrown): AnyResult {
  checkFunction("Result.try", f);
  checkFunction("Result.try", onThrow);
  return callSafely("Result.try", f, onThrow);
}

export function tryAsync<T, const E extends Inferable = Thrown>(
  f: () => T,
  onThrow?: (cause: unknown) => E,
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

export function safe<This, Args extends unknown[], T, const E extends Inferable = Thrown>(
  f: (this: This, ...args: Args) => T,
  onThrow?: (cause: unknown) => E,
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
