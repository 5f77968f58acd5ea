import { misuse } from "../errors/misuse.js";
import { isInvalid } from "../errors/plain.js";
import type { Invalid } from "./types.js";

function checkInvalid(where: string, value: unknown): void {
  if (!isInvalid(value)) throw misuse(where, "an Invalid", value, "Pass the error of a failed Validation.");
}

export function errors<E>(invalid: Invalid<E>): E[] {
  checkInvalid("Validation.errors", invalid);
  return invalid.issues.map((issue) => issue.error);
}

export function byPath<E>(invalid: Invalid<E>): Record<string, E[]> {
  checkInvalid("Validation.byPath", invalid);
  // A Map, because a path may be `__proto__` or `constructor`.
  const groups = new Map<string, E[]>();
  for (const { path, error } of invalid.issues) {
    const key = path.map(String).join(".");
    const group = groups.get(key);
    if (group) group.push(error);
    else groups.set(key, [error]);
  }
  return Object.fromEntries(groups);
}
