import { err, ok, Task, type TaskLike } from "tworail";
import { describe, expect, it } from "vitest";
import {
  after,
  blockOf,
  BUG,
  cancelAt,
  cancelledExit,
  crash,
  exitOf,
  job,
  log,
  mark,
  note,
  okExit,
  record,
  resource,
  selfCancelled,
  STOP,
  thrower,
  thrownExit,
  unhandledDuring,
  useFakeClock,
  waitedFor,
} from "./support.ts";

useFakeClock();

describe("shield", () => {
  it("runs every step to its end once begun, and the cancellation takes effect after it", async () => {
    const work = job("a", 10).and(Task.all([job("b", 10), waitedFor(10, note("c"))]));
    expect(await cancelAt(1, work.shield().and(mark("next")).finally(note("end")))).toEqual(cancelledExit());
    expect(log).toEqual(["a@0", "b@10", "c@20", "end@20"]);
  });

  it("does not begin after the cancellation", async () => {
    expect(await selfCancelled((cancel) => Task.ok().andThen(() => (cancel(), mark("a").shield())))).toEqual(
      cancelledExit(),
    );
    expect(log).toEqual([]);
  });

  it("holds until the outermost of several ends", async () => {
    await cancelAt(1, job("a", 10).shield().and(job("b", 10)).shield().and(mark("c")));
    expect(log).toEqual(["a@0", "b@10"]);
  });

  it("protects nothing after it", async () => {
    await cancelAt(15, job("a", 10).shield().and(job("b", 10)));
    expect(log).toEqual(["a@0", "b@10", "b stopped@20"]);
  });

  it("lets its work recover and race as usual", async () => {
    const work = after(5, err("bad")).or(Task.race([job("loser", 100), Task.sleep(5)]));
    await cancelAt(1, work.tap(note("done")).shield());
    expect(log).toEqual(["loser@5", "loser stopped@15", "done@15"]);
  });
});

describe("abandonable", () => {
  it("passes a cancellation to the work and does not wait for it", async () => {
    const work = waitedFor(50, () => 1).finally(note("work ended"));
    expect(await cancelAt(1, work.abandonable().finally(note("run ended")))).toEqual(cancelledExit());
    expect(log).toHaveLength(3);
    expect(log).toEqual(expect.arrayContaining([STOP, "run ended@1", "work ended@50"]));
  });

  it.each<[string, TaskLike]>([
    ["value", ok("late")],
    ["Err", err("late")],
    ["defect", crash()],
  ])("drops a late %s, which wakes no later wait", async (_name, outcome) => {
    const task = after(20, outcome)
      .shield()
      .abandonable()
      .timeout(5)
      .or(after(100, ok("fallback")));
    expect(await unhandledDuring(async () => record(await exitOf(task)))).toEqual([]);
    expect(log).toEqual([okExit("fallback")]);
  });

  it("drops a defect of a cleanup that runs at once", async () => {
    expect(await cancelAt(1, Task.never().finally(thrower(BUG)).abandonable())).toEqual(cancelledExit());
  });

  it("releases what abandoned work acquired when that work ends, before or after the cancellation", async () => {
    const work = resource("early").and(Task.use(after(20, ok()), note("release late")));
    await cancelAt(1, blockOf(resource("outer"), work.abandonable()));
    expect(log).toEqual(["release outer@1", "release late@20", "release early@20"]);
  });

  it("does not wait for the forks of abandoned work, and drops their defects", async () => {
    const work = after(20, crash()).shield().fork().and(Task.never()).abandonable();
    const task = blockOf(work.timeout(5).result(), mark("next"), Task.sleep(50));
    expect([await exitOf(task), log]).toEqual([okExit(), ["next@5"]]);
  });

  it("hands its forks to the scope when it is not cancelled", async () => {
    expect(await exitOf(blockOf(after(5, crash()).fork().abandonable(), Task.never()))).toEqual(thrownExit());
  });

  it("loses no defect of a fork while nothing has cancelled it", async () => {
    expect(await exitOf(blockOf(after(5, crash()).fork().and(Task.never()).abandonable()))).toEqual(
      thrownExit(),
    );
  });

  it("is waited for inside a shield", async () => {
    await cancelAt(1, job("a", 10).abandonable().shield().finally(note("end")));
    expect(log).toEqual(["a@0", "end@10"]);
  });
});
