/**
 * Gives an object an ordinary property. Assigning is faster, but not right for a name that is taken: `__proto__`, or
 * an error's `line`, which Safari and Bun keep hidden.
 */
export function setOwn(target: object, key: PropertyKey, value: unknown): void {
  if (key in target) {
    Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true });
  } else (target as Record<PropertyKey, unknown>)[key] = value;
}
