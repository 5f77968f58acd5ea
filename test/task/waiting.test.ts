import { EventEmitter, getEventListeners } from "node:events";
import { err, ok, type Result, Task } from "tworail";
import { describe, expect, it, vi } from "vitest";
import {
  advance,
  after,
  begin,
  cancelAt,
  cancelledExit,
  errExit,
  exitOf,
  log,
  note,
  okExit,
  record,
  selfCancelled,
  useFakeClock,
} from "./support.ts";

useFakeClock();

describe("time", () => {
  it.each([1, 1000, 2 ** 31 - 1, 2 ** 31, 2 ** 33 + 7])("sleeps exactly %i ms", async (ms) => {
    const run = begin(Task.sleep(ms));
    await advance(ms - 1);
    expect(run.exit).toBeUndefined();
    await advance(1);
    expect(run.exit).toEqual(okExit());
  });

  it.each([0, -5, -Infinity])("takes %d ms as one turn of the timers", async (ms) => {
    const setTimer = vi.spyOn(globalThis, "setTimeout");
    const run = begin(Task.sleep(ms));
    expect(setTimer.mock.calls.map((call) => call[1])).toEqual([0]);
    setTimer.mockRestore();
    await advance();
    expect(run.exit).toEqual(okExit());
  });

  it.each([
    ["sleep(Infinity)", Task.sleep(Infinity)],
    ["never()", Task.never()],
  ])("waits in %s until it is cancelled, with no timer", async (_name, task) => {
    const run = begin(task);
    expect(vi.getTimerCount()).toBe(0);
    await advance(2 ** 40);
    expect(run.exit).toBeUndefined();
    run.cancel();
    expect(await run.finish()).toEqual(cancelledExit());
  });

  it("clears the timer of a very long sleep that is cancelled part of the way", async () => {
    const run = begin(Task.sleep(2 ** 33));
    await advance(2 ** 32);
    run.cancel();
    await advance();
    expect([run.exit, vi.getTimerCount()]).toEqual([cancelledExit(), 0]);
  });

  it("lets a timer that is due run during yieldNow", async () => {
    setTimeout(() => record("timer"), 0);
    expect(await exitOf(Task.yieldNow().tap(() => record("task")))).toEqual(okExit());
    expect(log).toEqual(["timer", "task"]);
  });
});

describe("Task.fromCallback", () => {
  /** Ends with each of the results, `ms` after it begins, or without `ms` before it has returned. */
  const answering = (ms: number | undefined, ...results: Result<number, string>[]) =>
    Task.fromCallback<number, string>((done) => {
      const answer = () => results.forEach((result) => done(result));
      if (ms === undefined) answer();
      else setTimeout(answer, ms);
      return note("stop");
    });

  it.each([undefined, 10])("ends with the first call of done, after %s ms, and stops once", async (ms) => {
    expect(await exitOf(answering(ms, ok(1), err("late")).tap(note("next")))).toEqual(okExit(1));
    expect(log).toEqual([`stop@${ms ?? 0}`, `next@${ms ?? 0}`]);
    expect(await exitOf(answering(ms, err("bad"), ok(2)))).toEqual(errExit("bad"));
    expect(log).toHaveLength(3);
  });

  it("stops once when it is cancelled, and ignores a later done", async () => {
    expect(await cancelAt(3, answering(10, ok(1)).tap(note("next")))).toEqual(cancelledExit());
    expect(log).toEqual(["stop@3"]);
  });

  it("does not let a done after a timeout wake a later wait", async () => {
    const task = answering(10, ok(1))
      .timeout(3)
      .or(after(20, ok("fallback")))
      .tap(note("end"));
    expect(await exitOf(task)).toEqual(okExit("fallback"));
    expect(log).toEqual(["stop@3", "end@23"]);
  });

  it("stops when its own function cancels the run", async () => {
    const exit = await selfCancelled((cancel) =>
      Task.fromCallback(() => {
        cancel();
        return note("stop");
      }),
    );
    expect([exit, log]).toEqual([cancelledExit(), ["stop@0"]]);
  });

  it("needs no stop function", async () => {
    expect(await exitOf(Task.fromCallback((done) => void setTimeout(() => done(ok()), 1)))).toEqual(okExit());
    expect(
      await cancelAt(
        1,
        Task.fromCallback(() => undefined),
      ),
    ).toEqual(cancelledExit());
  });

  it("does not run the next step inside the call of done", async () => {
    let finish = () => undefined as unknown;
    const run = begin(Task.fromCallback((done) => void (finish = () => done(ok()))).tap(note("next")));
    finish();
    expect(log).toEqual([]);
    expect([await run.finish(), log]).toEqual([okExit(), ["next@0"]]);
  });
});

describe("Task.fromEvent", () => {
  it("gives the next event of an EventTarget, and listens only while it runs", async () => {
    const target = new EventTarget();
    const task = Task.fromEvent(target, "ping");
    target.dispatchEvent(new Event("ping"));
    const run = task.run();
    const event = new Event("ping");
    for (const each of [new Event("other"), event, new Event("ping")]) target.dispatchEvent(each);
    expect((await run).unwrap()).toBe(event);
    expect(await cancelAt(1, task)).toEqual(cancelledExit());
    expect(getEventListeners(target, "ping")).toEqual([]);
  });

  it.each(["data", Symbol("data")])("gives the first argument of an emitter's %s", async (name) => {
    const emitter = new EventEmitter();
    const run = begin(Task.fromEvent(emitter, name));
    emitter.emit(name, [1], 2);
    expect(await run.finish()).toEqual(okExit([1]));
    expect(await cancelAt(1, Task.fromEvent(emitter, name))).toEqual(cancelledExit());
    expect(emitter.eventNames()).toEqual([]);
  });

  it.each(["off", "removeListener"] as const)(
    "works with an emitter that has only on and %s",
    async (remove) => {
      const emitter = new EventEmitter();
      const narrow = { on: emitter.on.bind(emitter), [remove]: emitter.off.bind(emitter) };
      const run = begin(Task.fromEvent(narrow as unknown as EventEmitter, "data"));
      emitter.emit("data", 1);
      expect([await run.finish(), emitter.eventNames()]).toEqual([okExit(1), []]);
    },
  );
});
