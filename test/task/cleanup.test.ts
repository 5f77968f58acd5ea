import { err, ok, Task } from "tworail";
import { describe, expect, it } from "vitest";
import {
  advance,
  after,
  begin,
  blockOf,
  BUG,
  cancelAt,
  cancelledExit,
  crash,
  delay,
  errExit,
  exitOf,
  log,
  note,
  okExit,
  OTHER_BUG,
  record,
  STOP,
  thrower,
  thrownExit,
  useFakeClock,
} from "./support.ts";

useFakeClock();

type Callback = () => unknown;

describe.each<[string, (callback: Callback) => Task<unknown, unknown>]>([
  ["tap", (f) => Task.ok().tap(f)],
  ["tapIf", (f) => Task.ok().tapIf(() => true, f)],
  ["finally", (f) => Task.ok().finally(f)],
  ["Task.defer", (f) => blockOf(Task.defer(f))],
  ["Task.use", (f) => blockOf(Task.use(ok(), f))],
  ["tapErr", (f) => Task.err("bad").tapErr(f).or(ok())],
  [
    "tapErrIf",
    (f) =>
      Task.err("bad")
        .tapErrIf(() => true, f)
        .or(ok()),
  ],
])("what the callback of %s returns", (_name, using) => {
  it.each<[string, Callback, number]>([
    ["awaited if it is a promise", () => delay(10), 10],
    ["run if it is a Task", () => after(10, ok("ignored")), 10],
    ["ignored if it is a function", () => thrower(BUG), 0],
    ["ignored if it only looks like an Err", () => ({ ok: false, error: "bad" }), 0],
    ["ignored if it is null", () => null, 0],
  ])("is %s", async (_what, callback, ms) => {
    expect(await exitOf(using(callback).tap(note("next")))).toEqual(okExit());
    expect(log).toEqual([`next@${ms}`]);
  });

  it.each<[string, Callback]>([
    ["a failing Task", () => after(1, err(BUG))],
    ["an Err", () => err(BUG)],
    ["a rejected promise", () => Promise.reject(BUG)],
  ])("is a defect if it is %s", async (_what, callback) => {
    expect(await exitOf(using(callback))).toEqual(thrownExit());
  });
});

const endings: [string, Task<unknown, unknown>, unknown][] = [
  ["an Ok", Task.ok(1), okExit(1)],
  ["an Err", Task.err("bad"), errExit("bad")],
  ["a defect", crash(), thrownExit()],
  ["a cancellation", Task.never(), cancelledExit()],
];

describe.each(endings)("after %s", (name, task, exit) => {
  it("finally gets the Exit, and runs to its end before the run does", async () => {
    const run = begin(task.finally((given) => after(10, Task.ok(given).tap(record))));
    run.cancel();
    await advance(9);
    expect(run.exit).toBeUndefined();
    await run.finish();
    expect(log).toStrictEqual([exit]);
  });

  it("onCancel runs only for a cancellation, with the reason", async () => {
    expect(await cancelAt(1, task.onCancel(record))).toEqual(exit);
    expect(log).toEqual(name === "a cancellation" ? [STOP] : []);
  });

  it("all the cleanups of a scope get the same Exit, even when one of them throws", async () => {
    const block = Task.gen(function* () {
      yield* Task.use(ok("file"), (value, given) => log.push(value, given));
      yield* Task.defer(thrower(OTHER_BUG));
      yield* Task.defer(record);
      return task;
    });
    await cancelAt(1, block);
    expect(log).toEqual([exit, "file", exit]);
  });
});

describe("finally and onCancel", () => {
  const guarded = Task.ok().finally(note("finally")).onCancel(note("onCancel"));

  it("run only if the task began", async () => {
    await cancelAt(1, Task.never().and(guarded));
    await cancelAt(1, Task.all([Task.never(), guarded], { concurrency: 1 }));
    await exitOf(Task.err("bad").and(guarded));
    await begin(guarded, { signal: AbortSignal.abort() }).finish();
    expect(log).toEqual([]);
  });

  it("run from the inside out, and onCancel also when a cleanup inside it threw", async () => {
    await cancelAt(1, Task.never().onCancel(note("inner")).finally(thrower(BUG)).onCancel(record));
    expect(log).toEqual(["inner@1", STOP]);
  });

  it("do not see a cancellation that comes after the task has ended", async () => {
    await cancelAt(1, guarded.and(Task.never()));
    expect(log).toEqual(["finally@0"]);
  });
});

describe("Task.use without a release function", () => {
  it("calls Symbol.asyncDispose and awaits it, or else Symbol.dispose, as a method", async () => {
    const both = {
      [Symbol.asyncDispose]: () => delay(10).then(note("async")),
      [Symbol.dispose]: note("wrong"),
    };
    const plain = {
      name: "sync",
      [Symbol.dispose]() {
        note(this.name)();
      },
    };
    expect(await exitOf(Task.use(ok(plain)).zip(Task.use(ok(both))))).toEqual(okExit([plain, both]));
    expect(log).toEqual(["async@10", "sync@10"]);
  });

  it.each([null, undefined])("has nothing to release in %s, as with using", async (value) => {
    expect(await exitOf(Task.use(ok(value)))).toEqual(okExit(value));
  });

  it("is not what a given release function falls back on", async () => {
    await exitOf(Task.use(ok({ [Symbol.dispose]: note("dispose") }), note("release")));
    expect(log).toEqual(["release@0"]);
  });
});
