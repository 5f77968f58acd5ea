import { TimedOut } from "../errors/timed-out.js";
import type { Fiber } from "./fiber.js";
import { trace } from "./trace.js";

/** Makes a `TimedOut` whose stack shows where the fiber is waiting: in a group, where its oldest member is. */
export function timedOut(fiber: Fiber, ms: number): TimedOut {
  for (let members; (members = fiber.wait?.members?.filter(({ wait, top }) => wait ?? top))?.length;) {
    fiber = members.reduce((oldest, member) => (member.index < oldest.index ? member : oldest));
  }
  const error = new TimedOut({ ms });
  error.stack = String(error);
  trace(fiber, error);
  return error;
}
