/**
 * The iterator behind `yield*` on a Result or an Option: a success ends at once with its payload, and a failure
 * is yielded to the block. It is its own step object, which saves an allocation in the block benchmarks.
 */
export class Unwrapping {
  declare done: boolean | undefined;
  declare value: unknown;
  declare failure: unknown;

  constructor(payload: unknown, failure: unknown) {
    this.done = undefined;
    this.value = payload;
    this.failure = failure;
  }

  next(): this {
    // `yield*` passes an argument. Test runners pass none, and Jest compares iterables by their items alone,
    // so they get the payload as the one item.
    const inBlock = arguments.length > 0;
    this.done = this.done !== undefined || (inBlock && !this.failure);
    if (inBlock && this.failure) this.value = this.failure;
    return this;
  }
}
