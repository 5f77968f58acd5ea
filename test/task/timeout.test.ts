import { EventEmitter } from "node:events";
import { err, ok, Semaphore, Task, TimedOut } from "tworail";
import { describe, expect, it, vi } from "vitest";
import {
  advance,
  after,
  begin,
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
  thrower,
  timedOut,
  useFakeClock,
  waitedFor,
} from "./support.ts";

useFakeClock();

describe("timeout", () => {
  it("cancels the work at the deadline, waits for its cleanup, then fails with TimedOut", async () => {
    const exit = await exitOf(job("a", 100).timeout(10).finally(note("end")));
    expect(exit).toEqual(errExit(expect.any(TimedOut)));
    expect(exit).toEqual(errExit(timedOut(10)));
    expect(log).toEqual(["a@0", "a stopped@15", "end@15"]);
  });

  it("gives its TimedOut to the work as the reason", async () => {
    const exit = await exitOf(waitedFor(20, thrower(BUG)).onCancel(record).timeout(10));
    expect(log).toHaveLength(2);
    for (const reason of log) expect(reason).toBe((exit as { error: unknown }).error);
  });

  it("counts from the start of each run, and clears its timer when the work ends", async () => {
    const task = after(9, ok(1)).timeout(10);
    await advance(100);
    const run = begin(task);
    await advance(9);
    expect([run.exit, vi.getTimerCount()]).toEqual([okExit(1), 0]);
  });

  it("lets work that never waits finish under a deadline of 0", async () => {
    expect(await exitOf(Task.ok(1).timeout(0))).toEqual(okExit(1));
    expect(await exitOf(Task.sleep(5).timeout(-1))).toEqual(errExit(timedOut(-1)));
  });

  it("honours Infinity and a time past 2³¹", async () => {
    expect(await exitOf(after(2 ** 32, ok(1)).timeout(Infinity))).toEqual(okExit(1));
    expect(await exitOf(after(2 ** 32, ok(1)).timeout(2 ** 32 + 1))).toEqual(okExit(1));
  });

  it("does not cancel what follows when the work ends in the same turn as the deadline", async () => {
    const emitter = new EventEmitter();
    setTimeout(() => emitter.emit("done", 1), 10);
    const run = begin(
      Task.fromEvent(emitter, "done")
        .timeout(10)
        .zip(after(5, ok(2))),
    );
    vi.advanceTimersByTime(10);
    expect(await run.finish()).toEqual(okExit([1, 2]));
  });

  it("can be recovered from outside, and not from inside", async () => {
    const task = Task.never()
      .or(mark("inside"))
      .timeout(10)
      .catchTag("TimedOut", () => after(5, ok("outside")));
    expect([await exitOf(task), log]).toEqual([okExit("outside"), []]);
  });

  it("works inside a shield and inside a cleanup", async () => {
    const limited = Task.never().timeout(10).result().tap(note("gave up"));
    expect(
      await cancelAt(
        1,
        limited.shield().finally(() => limited),
      ),
    ).toEqual(cancelledExit());
    expect(log).toEqual(["gave up@10", "gave up@20"]);
  });

  it("leaves alone a fork that was started before it", async () => {
    await exitOf(blockOf(job("child", 100).fork(), Task.never().timeout(10).result(), Task.sleep(20)));
    expect(log).toEqual(["child@0", "child stopped@35"]);
  });
});

describe("nested deadlines", () => {
  it("fire in order of time", async () => {
    expect(await exitOf(Task.never().timeout(10).timeout(20))).toEqual(errExit(timedOut(10)));
    expect(await exitOf(Task.never().timeout(20).timeout(10))).toEqual(errExit(timedOut(10)));
  });

  it.each([
    [10, 12],
    [12, 10],
  ])(
    "allow no recovery between an inner one of %i and an outer one of %i that have both passed",
    async (inner, outer) => {
      expect(await exitOf(job("a", 100).timeout(inner).or(mark("recovered")).timeout(outer))).toEqual(
        errExit(timedOut(outer)),
      );
      expect(log).toEqual(["a@0", "a stopped@15"]);
    },
  );

  it.each([8, 12])("give way to a cancellation at %i ms, which a deadline at 10 cannot undo", async (ms) => {
    expect(await cancelAt(ms, job("a", 100).timeout(10).or(mark("recovered")))).toEqual(cancelledExit());
    expect(log).not.toContainEqual(expect.stringContaining("recovered"));
  });
});

describe.each<[string, Task<number, unknown>]>([
  ["shielded", after(20, ok(1)).shield()],
  ["waited for", waitedFor(20, () => 1)],
])("a last step that is %s and succeeds late", (_name, late) => {
  it("gives its value, and the run goes on", async () => {
    expect(await exitOf(late.timeout(10).zip(after(1, ok(2))))).toEqual(okExit([1, 2]));
  });

  it.each<[string, Task<unknown, unknown>, unknown]>([
    ["mapErr", late.mapErr(String), 1],
    ["finally", late.finally(() => Task.sleep(1)), 1],
    ["onCancel", late.onCancel(thrower(BUG)), 1],
    ["retry", late.retry({ times: 1 }), 1],
    ["a Semaphore", new Semaphore(1).guard(late), 1],
    ["a second timeout", late.timeout(15), 1],
    ["Task.all", Task.all([ok(0), late]), [0, 1]],
    [
      "a block that returns it",
      Task.gen(function* () {
        return late;
      }),
      1,
    ],
  ])("gives its value through %s", async (_through, task, value) => {
    expect(await exitOf(task.timeout(10))).toEqual(okExit(value));
  });

  it.each<[string, Task<unknown, unknown>]>([
    ["map", late.map(note("ran"))],
    ["andThen", late.andThen(() => mark("ran"))],
    ["and", late.and(mark("ran"))],
    ["tap", late.tap(note("ran"))],
    ["the rest of a block", blockOf(late, mark("ran"))],
    ["map after a group", Task.all([late]).map(note("ran"))],
    ["a queued member", Task.all([late, mark("ran")], { concurrency: 1 })],
    ["a cancelled member", Task.all([late, Task.never()])],
    ["abandonable", late.abandonable()],
  ])("times out when %s stands in the way", async (_between, task) => {
    expect(await exitOf(task.timeout(10))).toEqual(errExit(timedOut(10)));
    expect(log).not.toContain("ran@20");
  });

  it("is dropped when the run itself is cancelled too", async () => {
    expect(await cancelAt(15, late.timeout(10))).toEqual(cancelledExit());
  });
});

describe("a last step that fails late", () => {
  it("gives TimedOut in place of its Err, and keeps its defect", async () => {
    expect(await exitOf(after(20, err("late")).shield().timeout(10))).toEqual(errExit(timedOut(10)));
    expect(failuresOf(await exitOf(after(20, crash()).shield().timeout(10)))).toEqual([timedOut(10), BUG]);
  });
});
