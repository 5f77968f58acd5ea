import { TimedOut } from "../errors/timed-out.js";
import type { Fiber } from "./fiber.js";
import { trace } from "./trace.js";

/** An idle member has no wait and no frame. */
const oldestMember = ({ wait }: Fiber): Fiber | undefined =>
  wait?.members?.filter((member) => member.wait ?? member.top).sort((a, b) => a.index - b.index)[0];

/** Makes a `TimedOut` whose stack shows where the fiber is waiting: in a group, where its oldest member is. */
export function timedOut(fiber: Fiber, ms: number): TimedOut {
  for (let oldest; (oldest = oldestMember(fiber));) fiber = oldest;
  const error = new TimedOut({ ms });
  // Where the timer fired says nothing.
  error.stack = String(error);
  trace(fiber, error);
  return error;
}
