import { isThenable } from "./kind.js";
import { describe } from "./describe.js";

const nameOf = (got: unknown): string =>
  typeof got === "function" ? "a function" : isThenable(got) ? "a promise" : describe(got);

/** The one form of every misuse message: who refuses, what it needs, what it got, and what to do instead. */
export function misuse(where: string, expected: string, got: unknown, advice = "", prefix = ""): TypeError {
  dropRejection(got);
  return new TypeError(`${where}: expected ${expected}, got ${prefix}${nameOf(got)}. ${advice}`.trim());
}

/** Quotes the start of the function at fault. A run calls it from the loop, so the stack trace does not show it. */
export function blame(error: TypeError, culprit: unknown): TypeError {
  return new TypeError(`${error.message}\n  in ${String(culprit).replace(/\s+/g, " ").slice(0, 120)}`);
}

export const checkFunction = <F>(where: string, value: F): F =>
  typeof value === "function" ? value : refuseAsFunction(where, value);

// Apart, so that the check is small enough for V8 to inline everywhere: see the `Task.fn` benchmark.
function refuseAsFunction(where: string, value: unknown): never {
  throw misuse(where, "a function", value, "Write () => ….");
}

export function checkOptionalFunction(where: string, value: unknown): void {
  if (value !== undefined) checkFunction(where, value);
}

/** Keeps a promise that nobody will wait for from becoming an unhandled rejection. */
export function dropRejection(value: unknown): void {
  // The tag, unlike `instanceof`, also knows another realm's. A query that is merely thenable must not be started.
  if ((value as Partial<Promise<unknown>> | undefined)?.[Symbol.toStringTag] === "Promise")
    (value as Promise<unknown>).catch(() => undefined);
}
