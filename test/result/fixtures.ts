import { err, ok, type Result } from "tworail";

/** Both have the whole Result type, so that a test can call any method on either branch. */
export const two = ok(2) as Result<number, string>;
export const bad = err("bad") as Result<number, string>;

/** A callback for the branch that must not run. */
export const unreachable = (): never => {
  throw new Error("This callback must not be called.");
};

/** What `f` throws, for tests of its identity or fields. */
export function thrownBy(f: () => unknown): unknown {
  try {
    f();
  } catch (cause) {
    return cause;
  }
  throw new Error("Expected a throw.");
}

/** A source that records what was pulled from it, and whether it was closed. */
export function watched<T>(...items: T[]) {
  const log = { pulled: 0, closed: false };
  function* pull() {
    try {
      for (const item of items) {
        log.pulled++;
        yield item;
      }
    } finally {
      log.closed = true;
    }
  }
  return { source: pull(), log };
}
