/** Acts a moment after it is called, as I/O does. */
export const later = <T>(act: () => T, ms = 0) =>
  new Promise<T>((resolve) => setTimeout(() => resolve(act()), ms));

export const failureOf = (run: Promise<unknown>) =>
  run.then(
    (value) => Promise.reject(new Error(`Expected a failure, got ${JSON.stringify(value)}`)),
    (error: unknown) => error as Error,
  );

export const onlyOf = (failure: Error) => Number(/\{ only: (\d+) \}/.exec(failure.message)?.[1]);
