/** Whether a value is an `Error` of any realm. It never throws. */
export function isError(value: unknown): value is Error {
  try {
    return value instanceof Error || {}.toString.call(value) === "[object Error]";
  } catch {
    // A revoked proxy throws at any question.
    return false;
  }
}
