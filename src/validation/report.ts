import { misuse } from "../core/misuse.js";
import { isInvalid } from "../errors/plain.js";
import type { Invalid } from "./types.js";

function checkInvalid(where: string, value: unknown): void {
  if (!isInvalid(value)) throw misuse(where, "an Invalid", value, "Pass the error of a failed Validation.");
}

/**
 * Lists the errors of an `Invalid` in input order, without their paths.
 *
 * @example
 * ```ts
 * Validation.all([err("a"), ok(1), err("b")]).mapErr(Validation.errors); // => Err(["a", "b"])
 * Validation.all([ok(1)]).mapErr(Validation.errors); // => Ok([1])
 * ```
 */
export function errors<E>(invalid: Invalid<E>): E[] {
  checkInvalid("Validation.errors", invalid);
  return invalid.issues.map((issue) => issue.error);
}

/**
 * Groups the errors of an `Invalid` by path, under keys such as `items.0.sku`, and `""` for the root.
 *
 * Dots in a key are not escaped, so `["a.b"]` and `["a", "b"]` share a group.
 *
 * @example
 * ```ts
 * const order = Validation.all({ id: ok(1), items: Validation.all([err("SoldOut")]) });
 * Validation.byPath(order.unwrapErr())["items.0"]; // => ["SoldOut"]
 * Validation.byPath(order.unwrapErr())["id"]; // => undefined
 * ```
 */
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
