import { Result, Task } from "../index.js";

export const hasMethod = <Name extends string>(
  value: unknown,
  name: Name,
): value is Record<Name, (...args: unknown[]) => unknown> =>
  typeof (value as Partial<Record<Name, unknown>> | null | undefined)?.[name] === "function";

export const isThenable = (value: unknown): value is PromiseLike<unknown> => hasMethod(value, "then");

/** Names a value without showing an object's insides, which here may be rows or a connection's password. */
export function nameOf(value: unknown): string {
  if (Task.is(value)) return "a Task";
  if (Result.is(value)) return "a Result";
  if (isThenable(value)) return "a promise";
  if (typeof value === "function") return "a function";
  if (typeof value === "string") return JSON.stringify(value.slice(0, 80));
  if (typeof value !== "object" || value === null) return String(value);
  return Array.isArray(value) ? "an array" : "an object";
}

export const misuse = (
  where: string,
  expected: string,
  got: string,
  advice: string,
  options?: ErrorOptions,
): TypeError => new TypeError(`${where}: expected ${expected}, got ${got}. ${advice}`, options);

export function checkFunction(where: string, value: unknown, example: string): void {
  if (typeof value !== "function") throw misuse(where, "a function", nameOf(value), `Write ${example}.`);
}
