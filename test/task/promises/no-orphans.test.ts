import { err, ok, type Result, Semaphore, Task, type TaskLike } from "tworail";
import { describe, expect, it } from "vitest";
import {
  abortError,
  after,
  blockOf,
  cancelAt,
  cancelledExit,
  crash,
  errExit,
  exitOf,
  job,
  log,
  mark,
  note,
  okExit,
  record,
  STOP,
  thrownExit,
  useFakeClock,
} from "../support.ts";

useFakeClock();

type Group = (tasks: Task<unknown, unknown>[]) => Task<unknown, unknown>;
const TWO = { concurrency: 2 };

const groups: [string, Group, Result<string, string> | undefined][] = [
  ["all", (tasks) => Task.all(tasks, TWO), err("end")],
  ["traverse", (tasks) => Task.traverse(tasks, (task) => task, TWO), err("end")],
  ["forEach", (tasks) => Task.forEach(tasks, (task) => task, TWO), err("end")],
  ["any", (tasks) => Task.any(tasks, TWO), ok("end")],
  ["race", (tasks) => Task.race(tasks.slice(0, 2)), ok("end")],
  ["allSettled", (tasks) => Task.allSettled(tasks, TWO), undefined],
  ["validate", (tasks) => Task.validate(tasks, TWO), undefined],
];

describe.each(groups)("nothing outlives %s", (_name, group, ending) => {
  const around = (ender: TaskLike) =>
    group([job("running", 100), after(10, ender), job("queued", 1)]).finally(note("end"));
  const WOUND_DOWN = ["running@0", "running stopped@15", "end@15"];

  if (ending) {
    it("when a member's Result ends it", async () => {
      expect([await exitOf(around(ending)), log]).toEqual([
        ending.ok ? okExit("end") : errExit("end"),
        WOUND_DOWN,
      ]);
    });
  }

  it("when a member has a defect", async () => {
    expect([await exitOf(around(crash())), log]).toEqual([thrownExit(), WOUND_DOWN]);
  });

  it("when it is cancelled", async () => {
    expect([await cancelAt(10, around(Task.never())), log]).toEqual([cancelledExit(), WOUND_DOWN]);
  });
});

describe("the end of a group", () => {
  it("cancels all its members at once, at any depth, and waits for the slowest cleanup", async () => {
    const stopsIn = (ms: number) => Task.never().onCancel(() => after(ms, mark("stopped")));
    const deep = Task.race([blockOf(stopsIn(30).fork(), Task.all([stopsIn(20)]))]);
    await exitOf(Task.all([deep, stopsIn(10), after(1, err("bad"))]).finally(note("end")));
    expect(log).toEqual(["stopped@11", "stopped@21", "stopped@31", "end@31"]);
  });

  it("gives members an AbortError, or the reason of the run's cancellation", async () => {
    const member = Task.never().onCancel(record);
    await exitOf(Task.all([member, err("bad")]));
    await cancelAt(1, Task.all([member]));
    expect(log).toEqual([abortError(), STOP]);
  });

  it("does not cancel what comes after the group", async () => {
    expect(await exitOf(Task.race([Task.never(), Task.sleep(1)]).and(job("next", 10)))).toEqual(
      okExit("next"),
    );
  });

  it("does not start a member that waits for a Semaphore which the failing member frees", async () => {
    const lock = new Semaphore(1);
    await exitOf(Task.all([lock.guard(after(1, err("bad"))), lock.guard(mark("queued"))]));
    expect(log).toEqual([]);
  });
});
