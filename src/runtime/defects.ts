/** Defects in order, as a tree, so that joining two lists takes constant time. */
export type Defects =
  | { readonly size: 1; readonly cause: unknown }
  | { readonly size: number; readonly earlier: Defects; readonly later: Defects };

type First = { readonly error: unknown } | undefined;

const OURS = /* @__PURE__ */ Symbol.for("tworail.aggregate");

export function aggregate(first: First, defects: Defects): AggregateError {
  const error = new AggregateError([], "Several failures: see errors");
  // It replaces its getter with the list, because `console.log` reads `errors` and then prints only a plain property.
  const list = (): unknown[] => {
    const value = listFailures(first, defects);
    Reflect.defineProperty(error, "errors", { value, writable: true });
    return value;
  };
  // Each level of a deep unwinding gets an AggregateError. Listing them all at once would take quadratic time.
  Object.defineProperties(error, { [OURS]: { value: true }, errors: { get: list } });
  if (defects.size <= 100) list();
  return error;
}

function listFailures(first: First, defects: Defects): unknown[] {
  const failures = first ? [first.error] : [];
  // A fork's defect can arrive twice, through its scope and through `join`, and counts once.
  const seen = new Set<Defects>();
  const pending = [defects];
  for (let next; (next = pending.pop()); seen.add(next)) {
    if (seen.has(next)) continue;
    if ("cause" in next) failures.push(next.cause);
    else pending.push(next.later, next.earlier);
  }
  return failures.flatMap((failure) => (isOurs(failure) ? (failure.errors as unknown[]) : [failure]));
}

function isOurs(failure: unknown): failure is AggregateError {
  try {
    return Object.hasOwn(failure as object, OURS);
  } catch {
    // Anything can be thrown: `null`, or a revoked proxy.
    return false;
  }
}
