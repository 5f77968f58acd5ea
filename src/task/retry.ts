import { checkOptionalFunction, misuse } from "../core/misuse.js";
import type { Fiber } from "../runtime/fiber.js";
import { Handler } from "../runtime/frame.js";
import type { Next, Work } from "../runtime/instruction.js";
import type { Outcome } from "../runtime/outcome.js";
import { IF_OK } from "../runtime/scope.js";
import { now } from "../runtime/timer.js";
import { sleepFor } from "../runtime/wait.js";
import { checkedCount, checkedOptions, checkedTime, passes, wrongNumber } from "./arguments.js";
import type { RetryOptions } from "./types.js";

type Delay = (retry: number, error: unknown) => number;

export interface RetryPolicy {
  readonly times: number;
  readonly budget: number;
  readonly delayBefore: Delay;
  readonly when: RetryOptions<unknown>["when"];
}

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

export function retryPolicy(options: RetryOptions<unknown>): RetryPolicy {
  const { budget, times = budget === undefined ? undefined : Infinity } = checkedOptions(
    "retry",
    "times: 3",
    options,
  );
  checkOptionalFunction("retry", options.when);
  return {
    times: checkedCount("retry", "times", times, 0),
    budget: budget === undefined ? Infinity : checkedTime("retry", "budget", budget),
    delayBefore: backoff(options),
    when: options.when,
  };
}

/** The frame below each attempt. */
class Retry extends Handler {
  /** The number of the retry that would follow this attempt. */
  retry = 0;
  private readonly began: number;
  /** The waits so far. They count even if the clock has gone back. */
  private waited = 0;

  constructor(
    private readonly task: Work,
    private readonly policy: RetryPolicy,
  ) {
    super("retry");
    this.began = policy.budget < Infinity ? now() : 0;
  }

  get continuesProgram(): "afterErr" | undefined {
    return this.retry > this.policy.times ? undefined : "afterErr";
  }

  attempt(fiber: Fiber): Next {
    this.retry++;
    fiber.push(this);
    fiber.openScope(IF_OK);
    return this.task;
  }

  protected onOutcome(fiber: Fiber, outcome: Outcome): Next {
    const { when, delayBefore, budget } = this.policy;
    if (outcome.ok !== false || !this.continuesProgram) return outcome;
    if ((when && !passes("retry", when(outcome.error, this.retry))) || fiber.cancellation) return outcome;
    const ms = Math.max(delayBefore(this.retry, outcome.error), 0);
    if (Math.max(now() - this.began, this.waited) + ms > budget) return outcome;
    this.waited += ms;
    fiber.afterOk(() => this.attempt(fiber));
    return sleepFor(fiber, ms);
  }
}

export const beginRetry = (fiber: Fiber, task: Work, policy: RetryPolicy): Next =>
  new Retry(task, policy).attempt(fiber);
