import { ownKeys } from "./collection.js";
import { kindOf } from "./kind.js";

/** The sort of an object that is compared by content. It does not depend on the realm or the package's copy. */
function sortOf(value: unknown): unknown {
  if (typeof value !== "object" || !value) return undefined;
  if (Array.isArray(value)) return "Array";
  const kind = kindOf(value);
  if (kind) return kind === "Result" || kind === "Option" ? kind : undefined;
  const tag = Object.prototype.toString.call(value);
  if (tag === "[object Date]") return "Date";
  const prototype: unknown = Object.getPrototypeOf(value);
  return tag === "[object Object]" && (!prototype || !Object.getPrototypeOf(prototype))
    ? "Record"
    : undefined;
}

/** Structural equality, in constant stack. A pair that comes up again is a cycle, and counts as equal. */
export function deepEqual(first: unknown, second: unknown): boolean {
  if (first === second) return true;
  const pending = [first, second];
  let seen: Map<unknown, Set<unknown>> | undefined;
  while (pending.length > 0) {
    // Their sort, checked below, says that both are objects.
    const b = pending.pop() as Record<PropertyKey, unknown>;
    const a = pending.pop() as Record<PropertyKey, unknown>;
    if (a === b || Object.is(a, b)) continue;
    const sort = sortOf(a);
    if (!sort || sort !== sortOf(b)) return false;

    seen ??= new Map();
    const partners = seen.get(a) ?? new Set();
    if (partners.has(b)) continue;
    seen.set(a, partners.add(b));

    if (sort === "Date") pending.push(Number(a), Number(b));
    else if (Array.isArray(a)) {
      if (a.length !== b.length) return false;
      for (let index = 0; index < a.length; index++) pending.push(a[index], b[index]);
    } else {
      const keys = ownKeys(a);
      if (keys.length !== ownKeys(b).length) return false;
      for (const key of keys) {
        if (!Object.hasOwn(b, key)) return false;
        pending.push(a[key], b[key]);
      }
    }
  }
  return true;
}
