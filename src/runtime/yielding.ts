/**
 * The iterator behind `yield*` on a Task: it yields the Task to the block, then ends with the value that comes back.
 * It is its own step object, which saves an allocation in the block benchmarks.
 */
export class Yielding {
  declare done: boolean | undefined;
  declare value: unknown;

  constructor(task: unknown) {
    this.done = undefined;
    this.value = task;
  }

  next(value: unknown): this {
    if ((this.done = this.done !== undefined)) this.value = value;
    return this;
  }

  /** Lets go of the Task once the block has it, or a suspended body would keep it and all that its closures hold. */
  release(): void {
    this.value = undefined;
  }

  throw(cause: unknown): never {
    throw cause;
  }
}
