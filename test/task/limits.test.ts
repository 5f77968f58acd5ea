import fc from "fast-check";
import { err, ok, RateLimit, Semaphore, Task, type TaskLike } from "tworail";
import { describe, expect, it, vi } from "vitest";
import {
  advance,
  begin,
  cancelAt,
  cancelledExit,
  crash,
  errExit,
  exitOf,
  job,
  log,
  mark,
  okExit,
  thrownExit,
  useFakeClock,
} from "./support.ts";

useFakeClock();

/** Begins a separate run of a 10 ms job for each letter. */
const queue = (limit: Semaphore | RateLimit, names: string) =>
  Object.fromEntries(Array.from(names, (name) => [name, begin(limit.guard(job(name, 10)))]));

describe("Semaphore", () => {
  it.each([
    [1, ["a@0", "b@10", "c@20", "d@30"]],
    [3, ["a@0", "b@0", "c@0", "d@10"]],
    [Infinity, ["a@0", "b@0", "c@0", "d@0"]],
  ])("shares %d permits between runs, first come, first served", async (permits, starts) => {
    expect(await queue(new Semaphore(permits), "abcd").d?.finish()).toEqual(okExit("d"));
    expect(log).toEqual(starts);
  });

  it.each<[string, TaskLike, unknown]>([
    ["an Ok", ok(1), okExit(1)],
    ["an Err", err("bad"), errExit("bad")],
    ["a defect", crash(), thrownExit()],
    ["a cancellation", Task.never(), cancelledExit()],
  ])("gets its one permit back after %s", async (_name, task, exit) => {
    const semaphore = new Semaphore(1);
    expect(await cancelAt(0, semaphore.guard(task))).toEqual(exit);
    await queue(semaphore, "ab").b?.finish();
    await queue(semaphore, "cd").d?.finish();
    expect(log).toEqual(["a@0", "b@10", "c@20", "d@30"]);
  });

  it("holds the permit until a cancelled holder has cleaned up", async () => {
    const { a } = queue(new Semaphore(1), "ab");
    a?.cancel();
    await a?.finish();
    expect(log).toEqual(["a@0", "a stopped@5", "b@5"]);
  });

  it.each([
    ["b", "cde"],
    ["c", "bde"],
    ["d", "bce"],
  ])("lets the waiter %s leave at once, with no permit", async (leaver, rest) => {
    const semaphore = new Semaphore(1);
    const run = queue(semaphore, "abcd")[leaver];
    run?.cancel();
    await advance();
    expect(run?.exit).toEqual(cancelledExit());
    await queue(semaphore, "e").e?.finish();
    expect(log).toEqual(Array.from("a" + rest, (name, index) => `${name}@${index * 10}`));
  });

  it("passes the permit on when a waiter is cancelled just as it gets it", async () => {
    const semaphore = new Semaphore(1);
    begin(semaphore.guard(Task.sleep(10)).tap(() => b?.cancel()));
    const { b } = queue(semaphore, "bcd");
    expect([await b?.finish(), log]).toEqual([cancelledExit(), ["c@10", "d@20"]]);
  });

  it("does not let a holder that asks again jump the queue", async () => {
    const semaphore = new Semaphore(1);
    const again = begin(semaphore.guard(job("a", 10)).and(semaphore.guard(job("a", 10))));
    queue(semaphore, "b");
    await again.finish();
    expect(log).toEqual(["a@0", "b@10", "a@20"]);
  });

  it("limits the members of one run", async () => {
    const semaphore = new Semaphore(2);
    expect(await exitOf(Task.traverse("abc", (name) => semaphore.guard(job(name, 10))))).toEqual(
      okExit(["a", "b", "c"]),
    );
    expect(log).toEqual(["a@0", "b@0", "c@10"]);
  });
});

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
