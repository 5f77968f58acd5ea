import { checkFunction, misuse } from "../errors/misuse.js";
import type { Work } from "./runtime/instruction.js";
import { isWork, notWork } from "./runtime/step.js";

export function checkedWork(where: string, value: unknown, place?: string): Work {
  if (isWork(value)) return value;
  throw notWork(where, value, place);
}

export function checkedFunction<F>(where: string, value: F): F {
  checkFunction(where, value);
  return value;
}

/** A number that passes `test`. Anything else is a TypeError, or a RangeError if it is a number. */
export function checkedNumber(
  where: string,
  expected: string,
  value: unknown,
  test: (value: number) => boolean,
): number {
  if (typeof value === "number" && test(value)) return value;
  const error = misuse(where, expected, value);
  throw typeof value === "number" ? new RangeError(error.message) : error;
}

export const checkedTime = (where: string, name: string, value: unknown): number =>
  checkedNumber(where, `${name} to be a number of milliseconds`, value, (ms) => !Number.isNaN(ms));

export const checkedCount = (where: string, name: string, value: unknown, least = 1): number =>
  checkedNumber(
    where,
    `${name} to be an integer of at least ${least}, or Infinity`,
    value,
    (count) => count >= least && Math.floor(count) === count,
  );

/** An options object, or an empty one in place of `undefined`. */
export function checkedOptions(
  where: string,
  example: string,
  options: unknown = {},
): Record<string, unknown> {
  if (typeof options === "object" && options && !("aborted" in options))
    return options as Record<string, unknown>;
  throw misuse(where, `options such as { ${example} }`, options);
}
