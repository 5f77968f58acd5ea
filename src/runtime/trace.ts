import { isError } from "../errors/is-error.js";
import type { Fiber } from "./fiber.js";
import type { Frame } from "./frame.js";
import { Place } from "./place.js";
import { answering } from "./scope.js";
import { addToStack, hasRoom } from "./stack.js";

/** Keeps the cost of a failure constant, however deep the run. */
const LONGEST_WALK = 1_000;

/** Whether a value has a stack that lines may be added to. */
export const isTraceable = (value: unknown): value is Error =>
  typeof value === "object" && isError(value) && Error.stackTraceLimit > 0;

/** Gives an Error a line for each block that is waiting for the fiber, when a run first sees it fail. */
export function trace(fiber: Fiber, error: unknown): void {
  if (!isTraceable(error)) return;
  const traced = (fiber.scheduler.root.traced ??= new WeakSet());
  if (!traced.has(error)) addToStack(error, (places) => addWaitingBlocks(places, fiber, fiber.top));
  traced.add(error);
}

/** Gives an Error the callers of `callee`, which on V8 include the `async` functions that await the current job. */
export function traceCallers(error: Error, callee: unknown): void {
  addToStack(error, (places) => {
    const place = new Place(true);
    // One more than can be added, for the frame of `run` itself.
    place.locate(callee, Error.stackTraceLimit + 1);
    places.push(place);
  });
}

function addWaitingBlocks(places: Place[], fiber: Fiber | undefined, frame: Frame | undefined): void {
  for (let left = LONGEST_WALK; fiber && left-- && hasRoom(places);) {
    if (frame) {
      if (frame.locateTworailBody) places.push(frame.locateTworailBody());
      // A scope above every waiting block is that of a body which has ended. It is the innermost, and gives no line.
      else if (frame.name === "scope" && !places.length) places.push(new Place());
      frame = frame.below;
    } else if (fiber.forkedIn) {
      // The block that forked has moved on, but its callers wait for its scope.
      fiber = (frame = answering(fiber.forkedIn)).owner;
    } else {
      fiber = fiber.parent;
      frame = fiber?.top;
    }
  }
}
