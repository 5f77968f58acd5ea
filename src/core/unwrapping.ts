/** What a Task block closes its body with when it wants to know where the body stands. */
export interface Locator {
  /** Records the frames of the call stack that are below `callee`. */
  locate(callee: unknown): void;
}

/**
 * The iterator behind `yield*` on a Result or an Option: a success ends at once with its payload, and a failure
 * is yielded to the block. It is its own step object, which saves an allocation in the block benchmarks.
 */
export class Unwrapping {
  declare done: boolean;
  declare value: unknown;
  declare readonly failure: unknown;
  declare begun: boolean;
  /**
   * It is missing until a failure has been yielded. TypeScript's helper for `yield*` below ES2018 looks for it at the
   * start, and if it is there, lets an `async` body go on after being closed.
   */
  declare return?: typeof close;

  constructor(payload: unknown, failure?: unknown) {
    this.done = false;
    this.value = payload;
    this.failure = failure;
    this.begun = false;
  }

  next(): this {
    // `yield*` passes an argument. Test runners pass none, and Jest compares iterables by their items alone,
    // so they get the payload as the one item.
    const inBlock = arguments.length > 0;
    this.done = this.begun || (inBlock && !this.failure);
    this.begun = true;
    if (inBlock && this.failure) {
      this.value = this.failure;
      this.return = close;
    }
    return this;
  }
}

/** `yield*` calls this as its block is closed, with the body's own frame on the call stack. */
function close(locator?: Partial<Locator>): IteratorResult<never> {
  locator?.locate?.(close);
  return { done: true, value: locator };
}
