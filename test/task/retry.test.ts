import { err, ok, type RetryOptions, Task } from "tworail";
import { describe, expect, it, vi } from "vitest";
import {
  after,
  blockOf,
  BUG,
  cancelAt,
  cancelledExit,
  crash,
  errExit,
  exitOf,
  failuresOf,
  job,
  log,
  mark,
  note,
  okExit,
  record,
  resource,
  thrower,
  thrownExit,
  timedOut,
  useFakeClock,
} from "./support.ts";

useFakeClock();

/** Fails with the number of the attempt, until attempt `succeedsAt`. It logs the time of each. */
function flaky(succeedsAt = Infinity) {
  let attempts = 0;
  return Task.from(() => {
    record(performance.now());
    return ++attempts < succeedsAt ? err(attempts) : ok("done");
  });
}

describe("retry", () => {
  it.each([0, 1, 3])("makes %i more attempts, and gives the last Err", async (times) => {
    expect(await exitOf(flaky().retry({ times }))).toEqual(errExit(times + 1));
  });

  it("stops at the first Ok", async () => {
    expect(await exitOf(flaky(4).retry({ times: Infinity }))).toEqual(okExit("done"));
    expect(log).toHaveLength(4);
  });

  it("counts afresh at each run", async () => {
    const task = flaky().retry({ times: 1 });
    expect([await exitOf(task), await exitOf(task)]).toEqual([errExit(2), errExit(4)]);
  });

  it("never retries a defect", async () => {
    expect(await exitOf(mark("try").and(crash()).retry({ times: 3 }))).toEqual(thrownExit());
    expect(log).toEqual(["try@0"]);
  });

  it.each<[Omit<RetryOptions<number>, "times">, number[]]>([
    [{ delay: 10 }, [0, 10, 20, 30]],
    [{ delay: 10, factor: 3 }, [0, 10, 40, 130]],
    [{ delay: 40, factor: 0.5 }, [0, 40, 60, 70]],
    [{ delay: 10, factor: 3, maxDelay: 35 }, [0, 10, 40, 75]],
    [{ delay: Infinity, maxDelay: 5 }, [0, 5, 10, 15]],
    [{ delay: 8, factor: 2, maxDelay: 20, jitter: true }, [0, 2, 6, 11]],
    [{ delay: (n, error) => n * 100 + error, factor: 9, maxDelay: 1, jitter: true }, [0, 101, 303, 606]],
  ])("waits as %o says, and not after the last attempt", async (options, times) => {
    vi.spyOn(Math, "random").mockReturnValue(0.25);
    await exitOf(flaky().retry({ times: 3, ...options }));
    expect([log, performance.now()]).toEqual([times, times.at(-1)]);
  });

  it.each([{}, { delay: 0, factor: Infinity }, { factor: 0 }])(
    "gives timers a turn between attempts with %o",
    async (options) => {
      setTimeout(() => record("timer"), 0);
      expect(await exitOf(flaky().retry({ times: 2, ...options }))).toEqual(errExit(3));
      expect(log).toEqual([0, "timer", 0, expect.toSatisfy((ms: number) => ms <= 1)]);
    },
  );

  it("asks when(error, n) before each retry, and stops when it refuses", async () => {
    const when = vi.fn((_error: string, n: number) => n < 3);
    expect(await exitOf(flaky().mapErr(String).retry({ times: 9, when }))).toEqual(errExit("3"));
    expect(when.mock.calls).toEqual([
      ["1", 1],
      ["2", 2],
      ["3", 3],
    ]);
  });

  it("asks neither function once no retry is left", async () => {
    expect(await exitOf(flaky().retry({ times: 0, when: thrower(BUG), delay: thrower(BUG) }))).toEqual(
      errExit(1),
    );
  });

  it("does not wait out a backoff after a cancellation", async () => {
    expect(await cancelAt(5, flaky().retry({ times: 3, delay: 1000 }))).toEqual(cancelledExit());
    expect([log, performance.now()]).toEqual([[0], 5]);
  });

  it("limits each attempt with a timeout inside it, and all of them with one outside", async () => {
    const task = mark("try").and(Task.never()).timeout(10).retry({ times: 9, delay: 1 }).timeout(25);
    expect([await exitOf(task), log]).toEqual([errExit(timedOut(25)), ["try@0", "try@11", "try@22"]]);
  });
});

describe("what an attempt holds", () => {
  it("is released before the wait if it failed, and with the scope if it succeeded", async () => {
    const attempt = resource("inner").and(flaky(2)).retry({ times: 1, delay: 10 });
    await exitOf(blockOf(resource("before"), attempt, resource("after"), Task.sleep(5)));
    expect(log).toEqual([
      0,
      "release inner@0",
      10,
      "release after@15",
      "release inner@15",
      "release before@15",
    ]);
  });

  it("includes its forks", async () => {
    const attempt = job("child", 100).fork().and(flaky(2)).retry({ times: 1, delay: 10 });
    await exitOf(blockOf(attempt, Task.sleep(20)).finally(note("end")));
    expect(log).toEqual(["child@0", 0, "child stopped@5", "child@15", 15, "child stopped@40", "end@40"]);
  });

  it.each([1, 20])(
    "has a fork whose defect fails the block, during or after an attempt of %i ms",
    async (ms) => {
      const attempt = after(10, crash()).fork().and(Task.sleep(ms)).retry({ times: 1 });
      expect(await exitOf(blockOf(attempt.catchThrown(record).result(), Task.never()))).toEqual(thrownExit());
      expect([log, performance.now()]).toEqual([[], 10]);
    },
  );

  it("ends the retries if its release throws", async () => {
    const task = Task.defer(thrower(BUG)).and(flaky()).retry({ times: 3 });
    expect(failuresOf(await exitOf(task))).toEqual([1, BUG]);
  });
});
