import { PROTOCOL } from "./instruction.js";
import type { Place } from "./place.js";

/** Whether `yield*` wraps its iterator's steps in new objects, as Bun's does. A block then never sees the iterator. */
const HIDES_STEPS = /* @__PURE__ */ (() => {
  const step = { value: undefined };
  return (
    (function* () {
      yield* { [Symbol.iterator]: () => ({ next: () => step }) };
    })().next() !== step
  );
})();

/** There, the iterator that has just yielded waits here for its block to claim it. */
let unclaimed: Yielding | undefined;

/**
 * The iterator behind `yield*` on a Task: it yields the Task to the block, then ends with the value that comes back.
 * It is its own step object, which saves an allocation in the block benchmarks.
 */
export class Yielding {
  done = false;
  state: "new" | "waiting" | "locating" = "new";
  /** Where this `yield*` is. Finding that takes microseconds, so all the failures during one wait share it. */
  declare place?: Place;

  constructor(public value: unknown) {}

  get protocol(): string {
    return PROTOCOL;
  }

  next(given: unknown): this {
    const { state } = this;
    this.state = "waiting";
    if (state === "waiting") {
      this.done = true;
      this.value = given;
    } else if (state === "locating") {
      // `yield*` calls this with the body's own frame on the call stack, and stays where it is if we are not done.
      // eslint-disable-next-line @typescript-eslint/unbound-method -- it only marks a place in the call stack
      (given as Place).locate(this.next);
      // eslint-disable-next-line @typescript-eslint/no-this-alias -- `yield*` passes an argument, and a loop none
    } else if (HIDES_STEPS && arguments.length > 0) unclaimed = this;
    return this;
  }

  throw(cause: unknown): never {
    throw cause;
  }
}

interface Step {
  readonly value: unknown;
  readonly protocol?: string;
}

const isOurs = (step: Step): step is Yielding => step.protocol === PROTOCOL;

/** The iterator that a body's step came from, if it is ours. Sending a Place to any other would run the user's code. */
export function claim(step: Step): Yielding | undefined {
  if (!HIDES_STEPS) return isOurs(step) ? step : undefined;
  const latest = unclaimed;
  unclaimed = undefined;
  return latest?.value === step.value ? latest : undefined;
}
