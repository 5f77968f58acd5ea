/** What the program does with a ResultAsync, and so what must be done with the Task in its place. */
export interface Fate {
  /**
   * - `passed`: it goes on to code that runs it, once and at once.
   * - `awaited`: it is waited for, here or by code that takes it for a promise.
   * - `started`: it is dropped, or waited for later.
   * - `shared`: it is stored as a ResultAsync, to be used at any time and any number of times.
   * - `delegated`: it follows `yield*` in a generator that stays asynchronous.
   */
  readonly kind: "passed" | "awaited" | "started" | "shared" | "delegated";
  /** Why a person should look at it. */
  readonly doubt?: string;
}

export const PASSED: Fate = { kind: "passed" };
export const AWAITED: Fate = { kind: "awaited" };
export const STARTED: Fate = { kind: "started" };
export const SHARED: Fate = { kind: "shared" };
export const UNTYPED: Fate = {
  kind: "shared",
  doubt: "A Task goes to untyped code here. If that code awaits it, give it task.run() instead.",
};
export const COMPARED: Fate = {
  kind: "shared",
  doubt: "This compares Tasks by identity, and starting one makes a new object.",
};

export const needsPromise = ({ kind }: Fate): boolean => kind === "awaited" || kind === "started";
