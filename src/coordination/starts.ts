import { ok } from "../result/result.js";
import type { Fiber } from "../runtime/fiber.js";
import { instruction, type Next } from "../runtime/instruction.js";
import { startTimer } from "../runtime/timer.js";
import { afterwards, suspend } from "../runtime/wait.js";
import { Period } from "./period.js";
import { Permits } from "./permits.js";

const NAME = "a RateLimit";

/** How many milliseconds early a timer may fire. A clock that is further behind it has gone back. */
const TIMER_ERROR = 5;

/** The starts that a RateLimit hands out. */
export class Starts {
  /** Only the first in line has a timer, so none is left when nobody waits. */
  private readonly front = new Permits(NAME, 1);
  /** The windows that began with the last `limit` starts, as a ring. */
  private readonly windows: Period[] = [];
  private oldest = 0;
  private paused: Period | undefined = undefined;

  constructor(
    private readonly limit: number,
    private readonly per: number,
  ) {}

  take(fiber: Fiber): Next {
    return this.front.hold(fiber, 1, this.takeAtFront);
  }

  pause(ms: number): void {
    if (ms > (this.paused?.left() ?? 0)) this.paused = new Period(ms);
  }

  private readonly takeAtFront = instruction((fiber): Next => {
    for (const period of [this.paused, this.windows[this.oldest]]) {
      const left = period?.left();
      if (period && left) return this.waitOut(fiber, period, left);
    }
    if (this.limit < Infinity) {
      this.windows[this.oldest] = new Period(this.per);
      this.oldest = (this.oldest + 1) % this.limit;
    }
    return ok();
  });

  /** Afterwards it asks again, because a timer can fire early, and a pause can begin meanwhile. */
  private waitOut(fiber: Fiber, period: Period, left: number): Next {
    fiber.afterOk(() => {
      if (period.left() > TIMER_ERROR) period.end();
      return this.takeAtFront;
    });
    const wake = suspend(fiber, NAME);
    afterwards(
      fiber,
      startTimer(Math.ceil(left), () => wake(ok())),
    );
    return undefined;
  }
}
