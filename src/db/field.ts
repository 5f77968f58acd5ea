/** Follows a path into a driver's object, and gives `undefined` where it ends early or a getter throws. */
export function fieldOf(value: unknown, ...path: PropertyKey[]): unknown {
  try {
    // Any value can be asked for a key, and the answer stays unknown.
    return path.reduce<unknown>(
      (inner, key) => (inner as Record<PropertyKey, unknown> | undefined)?.[key],
      value,
    );
  } catch {
    return undefined;
  }
}
