import { CircuitBreaker, err, ok, RateLimit, TaskCache } from "tworail";
import { beforeEach, describe, expect, it } from "vitest";
import { advance, exitOf, log, mark, okExit, shiftClock, useFakeClock } from "./support.ts";

useFakeClock();

const HOUR = 3_600_000;

describe("after the clock has gone back, as when fake timers are taken away", () => {
  beforeEach(() => advance(HOUR));

  it("a RateLimit's window and pause are over, and the limit holds from then on", async () => {
    const rate = new RateLimit({ limit: 1, per: 100 });
    await exitOf(rate.guard(ok()));
    rate.pause(500);
    shiftClock(-HOUR);
    await exitOf(rate.guard(mark("a")).and(rate.guard(mark("b"))));
    expect(log).toEqual(["a@0", "b@100"]);
  });

  it("a kept value has expired", async () => {
    let loads = 0;
    const cache = new TaskCache(() => ok(++loads), { ttl: 100 });
    await exitOf(cache.get());
    shiftClock(-HOUR);
    expect(await exitOf(cache.get().zip(cache.get()))).toEqual(okExit([2, 2]));
  });

  it.each([HOUR, 20])("a cooldown is over, if it went back by %d ms", async (ms) => {
    const breaker = new CircuitBreaker({ failures: 1, cooldown: 100 });
    await exitOf(breaker.guard(err("bad")));
    await advance(50);
    expect(breaker.state).toBe("open");
    shiftClock(-ms);
    expect(breaker.state).toBe("half-open");
  });
});
