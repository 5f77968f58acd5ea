import { checkAnswer } from "../core/answer.js";
import { misuse } from "../core/misuse.js";
import { isWork, notWork, type Work } from "../runtime/instruction.js";

export function checkedWork(where: string, value: unknown, place?: string): Work {
  if (isWork(value)) return value;
  throw notWork(where, value, place);
}

/** A RangeError for a number, and a TypeError for anything else. */
export function wrongNumber(where: string, expected: string, value: unknown): Error {
  const error = misuse(where, expected, value);
  return typeof value === "number" ? new RangeError(error.message) : error;
}

export function checkedTime(where: string, name: string, value: unknown): number {
  if (typeof value === "number" && !Number.isNaN(value)) return value;
  throw wrongNumber(where, `${name} to be a number of milliseconds`, value);
}

export function checkedCount(where: string, name: string, value: unknown, least = 1): number {
  if (typeof value === "number" && value >= least && Math.floor(value) === value) return value;
  throw wrongNumber(where, `${name} to be an integer of at least ${least}, or Infinity`, value);
}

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

/** The answer of a test. */
export const passes = (where: string, answer: unknown): boolean => !!checkAnswer(where, answer);
