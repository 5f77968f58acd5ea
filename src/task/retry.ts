import { checkOptionalFunction, misuse } from "../core/misuse.js";
import { checkedCount, checkedOptions, checkedTime, wrongNumber } from "./arguments.js";
import type { Fiber } from "../runtime/fiber.js";
import type { Next, Primitive, Work } from "../runtime/instruction.js";
import { ProvisionalScope } from "../runtime/provisional-scope.js";
import { sleepFor } from "../runtime/wait.js";
import type { RetryOptions } from "./types.js";

type Delay = (retry: number, error: unknown) => number;

function backoff({
  delay = 0,
  factor = 1,
  maxDelay = Infinity,
  jitter = false,
}: RetryOptions<unknown>): Delay {
  if (typeof factor !== "number" || !(factor >= 0))
    throw wrongNumber("retry", "factor to be a number of at least 0", factor);
  checkedTime("retry", "maxDelay", maxDelay);
  if (typeof jitter !== "boolean") throw misuse("retry", "jitter to be true or false", jitter);
  if (typeof delay === "function")
    return (retry, error) => checkedTime("retry", "delay()", delay(retry, error));
  checkedTime("retry", "delay", delay);
  // `|| 0`, because zero times Infinity is NaN.
  return (retry) =>
    Math.min(delay * factor ** (retry - 1) || 0, maxDelay) * (jitter ? Math.random() : 1) || 0;
}

export function retrying(task: Work, options: RetryOptions<unknown>): Primitive {
  const times = checkedCount("retry", "times", checkedOptions("retry", "times: 3", options).times, 0);
  const delayBefore = backoff(options);
  const { when } = options;
  checkOptionalFunction("retry", when);

  const attempt = (fiber: Fiber, retry: number): Next => {
    fiber.handle((outcome) => {
      if (outcome.ok !== false || retry > times || (when && !when(outcome.error, retry)) || fiber.stop)
        return outcome;
      const ms = delayBefore(retry, outcome.error);
      fiber.chain(() => attempt(fiber, retry + 1));
      return sleepFor(fiber, ms);
    });
    new ProvisionalScope(fiber, (outcome) => outcome.ok);
    return task;
  };
  return (fiber) => attempt(fiber, 1);
}
