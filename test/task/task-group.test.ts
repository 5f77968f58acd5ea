import { err, ok, Task, TaskGroup } from "tworail";
import { describe, expect, it } from "vitest";
import { reactive } from "vue";
import {
  abortError,
  advance,
  after,
  BUG,
  cancelledExit,
  crash,
  job,
  log,
  mark,
  note,
  okExit,
  record,
  STOP,
  thrower,
  unhandledDuring,
  useFakeClock,
} from "./support.ts";

useFakeClock();

describe("TaskGroup", () => {
  it("runs and starts Tasks and Results, at once and independently", async () => {
    const group = new TaskGroup();
    const other = group.start(job("other", 10));
    expect(log).toEqual(["other@0"]);
    expect(await group.run(err("bad"))).toEqual(err("bad"));
    await expect(group.run(crash())).rejects.toBe(BUG);
    await advance(10);
    expect(await other.exit).toEqual(okExit("other"));
  });

  it("counts a run from its first step until its cleanup is done", async () => {
    const group = new TaskGroup();
    const size = () => record(group.size);
    size();
    group.start(Task.ok().tap(size).and(Task.sleep(10)).finally(size));
    void group.run(Task.sleep(5)).then(size);
    size();
    await advance(10);
    size();
    expect(log).toEqual([0, 1, 2, 1, 1, 0]);
  });

  it("cancels all that is running, and resolves every cancel after the last cleanup", async () => {
    const group = new TaskGroup();
    const running = group.start(job("a", 100));
    const run = group.run(Task.sleep(8).shield()).catch((reason: unknown) => reason);
    void group.cancel(STOP).then(note("first"));
    void group.cancel("again").then(note("second"));
    await advance(8);
    expect(log).toEqual(["a@0", "a stopped@5", "first@8", "second@8"]);
    expect([await running.exit, await run, group.size]).toEqual([cancelledExit(), STOP, 0]);
  });

  it("resolves cancel after the promise of a run that fails with an Error", async () => {
    const group = new TaskGroup();
    void group.run(Task.never().finally(thrower(BUG))).catch(note("rejected"));
    void group.cancel().then(note("cancelled"));
    await advance();
    expect(log).toEqual(["rejected@0", "cancelled@0"]);
  });

  it("works behind a reactive proxy", async () => {
    const { group } = reactive({ group: new TaskGroup() });
    expect(await group.run(Task.ok(1))).toEqual(ok(1));
    const running = group.start(job("a", 100));
    expect(group.size).toBe(1);
    void group.cancel(STOP);
    await advance(5);
    expect([await running.exit, group.size]).toEqual([cancelledExit(), 0]);
  });

  it("stays usable, and neither cancels nor waits for a run that starts later", async () => {
    const group = new TaskGroup();
    await group.cancel();
    group.start(job("a", 100));
    void group.cancel().then(note("cancelled"));
    const later = group.start(after(20, ok("later")));
    await advance(20);
    expect([await later.exit, log.at(-1)]).toEqual([okExit("later"), "cancelled@5"]);
  });

  it("lets a run's own signal cancel that run alone", async () => {
    const group = new TaskGroup();
    const controller = new AbortController();
    const options = { signal: controller.signal };
    const [started, other] = [group.start(Task.never(), options), group.start(Task.never())];
    const run = group.run(Task.never(), options);
    controller.abort(STOP);
    await expect(run).rejects.toBe(STOP);
    expect([await started.exit, group.size]).toEqual([cancelledExit(), 1]);
    await group.cancel();
    expect(await other.exit).toEqual(cancelledExit(abortError()));
  });

  it("wakes a run that waits on a bare promise", async () => {
    const group = new TaskGroup();
    void group.run(Task.try(() => new Promise(() => undefined))).catch(record);
    void group.cancel(STOP);
    await advance();
    expect(log).toEqual([STOP]);
  });

  it("can be cancelled from the first step of its own run", async () => {
    const group = new TaskGroup();
    const running = group.start(
      Task.ok()
        .tap(() => void group.cancel(STOP))
        .and(mark("next")),
    );
    expect([await running.exit, log]).toEqual([cancelledExit(), []]);
  });

  it("is cancelled by await using", async () => {
    void (async () => {
      await using group = new TaskGroup();
      group.start(job("a", 100));
    })().then(note("left"));
    await advance(5);
    expect(log).toEqual(["a@0", "a stopped@5", "left@5"]);
  });

  it("does not answer for the defect of a Running that nobody has touched", async () => {
    const group = new TaskGroup();
    group.start(Task.never().finally(thrower(BUG)));
    expect(await unhandledDuring(() => group.cancel(STOP))).toEqual([
      expect.objectContaining({ errors: [STOP, BUG] }),
    ]);
  });
});
