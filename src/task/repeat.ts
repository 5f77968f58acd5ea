import { checkOptionalFunction } from "../core/misuse.js";
import { ok } from "../result/result.js";
import type { Fiber } from "../runtime/fiber.js";
import type { Next, Work } from "../runtime/instruction.js";
import { sleepFor } from "../runtime/wait.js";
import { checkedOptions, checkedTime, passes } from "./arguments.js";
import type { RepeatOptions } from "./types.js";

/** Gives the function that begins a round. */
export function repeating(task: Work, options: RepeatOptions<unknown>): (fiber: Fiber) => Next {
  const every = checkedTime("repeat", "every", checkedOptions("repeat", "every: 1000", options).every);
  const { until } = options;
  checkOptionalFunction("repeat", until);

  const afterRound = (fiber: Fiber, value: unknown): Next => {
    if (until && passes("repeat", until(value))) return ok(value);
    fiber.afterOk(round);
    return sleepFor(fiber, every);
  };
  const round = (fiber: Fiber): Next => {
    fiber.afterOk(afterRound);
    fiber.openScope();
    return task;
  };
  return round;
}
