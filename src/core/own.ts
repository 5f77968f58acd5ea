/** Gives an object an ordinary property, whatever its prototype has under that key. */
export function defineOwn(target: object, key: PropertyKey, value: unknown): void {
  Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true });
}

/** Assigns a key of a plain object, also `__proto__`, as an ordinary one. */
export function setOwn(record: object, key: PropertyKey, value: unknown): void {
  if (key === "__proto__") defineOwn(record, key, value);
  else (record as Record<PropertyKey, unknown>)[key] = value;
}
