import { isError } from "../errors/is-error.js";
import type { Fiber } from "./fiber.js";
import type { Frame } from "./frame.js";
import { Place } from "./place.js";
import { answering } from "./scope.js";
import { type Addition, addToStack } from "./stack.js";

/** Keeps the cost of a failure constant, however deep the run. */
const LONGEST_WALK = 1_000;

/** Whether a value has a stack that lines may be added to. */
export const isTraceable = (value: unknown): value is Error =>
  typeof value === "object" && isError(value) && Error.stackTraceLimit > 0;

/** Gives an Error a line for each block that is waiting for the fiber, when a run first sees it fail. */
export function trace(fiber: Fiber, error: unknown): void {
  if (!isTraceable(error)) return;
  const traced = (fiber.scheduler.root.traced ??= new WeakSet());
  if (!traced.has(error)) add(error, () => waitingBlocks(fiber));
  traced.add(error);
}

/** Gives an Error the callers of `callee`, which on V8 include the `async` functions that await the current job. */
export function traceCallers(error: Error, callee: unknown): void {
  add(error, () => {
    const place = new Place();
    place.locate(callee, Error.stackTraceLimit);
    return { from: "run", places: [place] };
  });
}

function add(error: Error, find: () => Addition): void {
  try {
    addToStack(error, find());
  } catch {
    // A frozen error, or one whose getters throw, passes untouched.
  }
}

function waitingBlocks(start: Fiber): Addition {
  const places: Place[] = [];
  let mayHaveMadeIt = true;
  let fiber: Fiber | undefined = start;
  let frame: Frame | undefined = start.top;
  for (let left = LONGEST_WALK; fiber && left > 0 && places.length <= Error.stackTraceLimit; left--) {
    if (frame) {
      if (frame.locateTworailBody) places.push(frame.locateTworailBody());
      // A scope above every waiting block is that of a body which has ended, and it made the error.
      else if (frame.name === "scope" && places.length === 0) mayHaveMadeIt = false;
      frame = frame.below;
    } else if (fiber.forkedIn) {
      // The block that forked has moved on, but its callers wait for its scope.
      ({ owner: fiber, below: frame } = answering(fiber.forkedIn));
    } else {
      fiber = fiber.parent;
      frame = fiber?.top;
    }
  }
  return { from: "blocks", places, mayHaveMadeIt };
}
