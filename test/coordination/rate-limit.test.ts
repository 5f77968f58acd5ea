import fc from "fast-check";
import { err, RateLimit, Task } from "tworail";
import { describe, expect, it, vi } from "vitest";
import {
  advance,
  begin,
  cancelledExit,
  errExit,
  exitOf,
  log,
  mark,
  okExit,
  queue,
  shiftClock,
  useFakeClock,
} from "./support.ts";

useFakeClock();

describe("RateLimit", () => {
  it("allows `limit` starts in a window, in order, however long they run", async () => {
    expect(await queue(new RateLimit({ limit: 2, per: 3 }), "abcde").e?.finish()).toEqual(okExit("e"));
    expect(log).toEqual(["a@0", "b@0", "c@3", "d@3", "e@6"]);
  });

  it("slides its window, and saves nothing up while it is idle", async () => {
    const rate = new RateLimit({ limit: 3, per: 100 });
    queue(rate, "a");
    await advance(60);
    queue(rate, "bcde");
    await advance(940);
    await queue(rate, "fghi").i?.finish();
    expect(log).toEqual(["a@0", "b@60", "c@60", "d@100", "e@160", "f@1000", "g@1000", "h@1000", "i@1100"]);
  });

  it("never passes the limit in any window, and never waits longer than it must", () =>
    fc.assert(
      fc.asyncProperty(
        fc.integer({ min: 1, max: 4 }),
        fc.array(fc.nat(15), { maxLength: 12 }),
        async (limit, gaps) => {
          const rate = new RateLimit({ limit, per: 20 });
          const starts: number[] = [];
          const earliest: number[] = [];
          for (const gap of gaps) {
            await advance(gap);
            earliest.push(Math.max(performance.now(), (earliest.at(-limit) ?? -Infinity) + 20));
            begin(rate.guard(Task.try(() => starts.push(performance.now()))));
          }
          await vi.runAllTimersAsync();
          expect(starts).toEqual(earliest);
        },
      ),
      { numRuns: 30 },
    ));

  it("charges nothing to a cancelled waiter, and keeps no timer when nobody waits", async () => {
    const rate = new RateLimit({ limit: 1, per: 100 });
    const { b, c } = queue(rate, "abc");
    await advance(20);
    for (const run of [b, c]) run?.cancel();
    await advance();
    expect([b?.exit, c?.exit, vi.getTimerCount()]).toEqual([cancelledExit(), cancelledExit(), 0]);
    await queue(rate, "d").d?.finish();
    expect(log).toEqual(["a@0", "d@100"]);
  });

  it("charges a start that fails", async () => {
    const rate = new RateLimit({ limit: 1, per: 100 });
    expect(await exitOf(rate.guard(mark("try").and(err("bad"))).retry({ times: 1 }))).toEqual(errExit("bad"));
    expect(log).toEqual(["try@0", "try@100"]);
  });

  it.each([
    { limit: Infinity, per: 100 },
    { limit: 1, per: 0 },
    { limit: 1, per: -1 },
  ])("holds nothing back with %o", async (options) => {
    await queue(new RateLimit(options), "abc").c?.finish();
    expect(log).toEqual(["a@0", "b@0", "c@0"]);
  });

  it("allows `limit` starts in all when the window has no end", async () => {
    const { c } = queue(new RateLimit({ limit: 2, per: Infinity }), "abc");
    expect([await c?.finish(), log]).toEqual([undefined, ["a@0", "b@0"]]);
  });
});

describe("pause", () => {
  it.each([1, Infinity])("holds back new arrivals with a limit of %d", async (limit) => {
    const rate = new RateLimit({ limit, per: 0 });
    rate.pause(50);
    await queue(rate, "ab").b?.finish();
    expect(log).toEqual(["a@50", "b@50"]);
  });

  it("holds back those that already wait, and the limit holds after it", async () => {
    const rate = new RateLimit({ limit: 1, per: 20 });
    const { c } = queue(rate, "abc");
    await advance(5);
    rate.pause(50);
    await c?.finish();
    expect(log).toEqual(["a@0", "b@55", "c@75"]);
  });

  it.each([
    [10, "a@50"],
    [-1, "a@50"],
    [45, "a@55"],
  ])("is lengthened, and never shortened, by another of %d ms", async (ms, start) => {
    const rate = new RateLimit({ limit: 1, per: 1 });
    rate.pause(50);
    const { a } = queue(rate, "a");
    await advance(10);
    rate.pause(ms);
    await a?.finish();
    expect(log).toEqual([start]);
  });

  it("holds no timer while nobody waits", () => {
    new RateLimit({ limit: 1, per: 1 }).pause(50);
    expect(vi.getTimerCount()).toBe(0);
  });
});

describe("a timer that disagrees with the clock", () => {
  it.each([
    ["is made up for if it is a little early", -5, "b@100"],
    ["decides if the clock went back meanwhile", -30, "b@70"],
  ])("%s", async (_name, shift, start) => {
    const { b } = queue(new RateLimit({ limit: 1, per: 100 }), "ab");
    shiftClock(shift);
    await b?.finish();
    expect(log).toEqual(["a@0", start]);
  });
});
