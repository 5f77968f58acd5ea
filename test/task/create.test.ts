import { err, none, ok, type Result, Task, Thrown } from "tworail";
import { describe, expect, it } from "vitest";
import {
  advance,
  after,
  BUG,
  cancelAt,
  cancelledExit,
  exitOf,
  log,
  mark,
  okExit,
  record,
  thrower,
  thrownExit,
  unhandledDuring,
  useFakeClock,
} from "./support.ts";

useFakeClock();

describe("Task.ok and Task.err", () => {
  it("end with what they were given", async () => {
    expect(await Task.ok(1).run()).toStrictEqual(ok(1));
    expect(await Task.ok().run()).toStrictEqual(ok());
    expect(await Task.err("bad").run()).toStrictEqual(err("bad"));
  });
});

describe("Task.try", () => {
  it("calls its function at each run, and awaits a promise or any thenable", async () => {
    let calls = 0;
    const task = Task.try(() => ++calls);
    expect(calls).toBe(0);
    expect([await task.run(), await task.run()]).toEqual([ok(1), ok(2)]);
    expect(await Task.try(async () => "later").run()).toEqual(ok("later"));
    expect(await Task.try(() => ({ then: (resolve: (n: number) => void) => resolve(3) })).run()).toEqual(
      ok(3),
    );
  });

  it("keeps a returned Result or Task as the value", async () => {
    const inner = Task.err("inner");
    expect((await Task.try(() => inner).run()).unwrap()).toBe(inner);
    expect(await Task.try(async () => err("inner")).run()).toEqual(ok(err("inner")));
  });

  it.each([
    ["a throw", thrower(BUG)],
    ["a rejection", () => Promise.reject(BUG)],
    ["a throw from a thenable", () => ({ then: thrower(BUG) })],
  ])("turns %s into a Thrown, or into what onThrow gives", async (_name, f: () => unknown) => {
    const thrown = (await Task.try(f).run()).unwrapErr();
    expect(thrown).toBeInstanceOf(Thrown);
    expect(thrown.cause).toBe(BUG);
    expect(await Task.try(f, (cause) => [cause]).run()).toEqual(err([BUG]));
  });

  it("does not catch a throw from a later step", async () => {
    expect(await exitOf(Task.try(async () => 1, record).map(thrower(BUG)))).toEqual(thrownExit());
    expect(log).toEqual([]);
  });
});

describe("Task.from", () => {
  it.each([[ok(1)], [err("bad")]])(
    "gives %s from every kind of source",
    async (result: Result<number, string>) => {
      const sources = [
        Task.from(result),
        Task.from(Promise.resolve(result)),
        Task.from(() => result),
        Task.from(async () => result),
        Task.from(() => Task.from(result)),
      ];
      for (const task of sources) expect([await task.run(), await task.run()]).toEqual([result, result]);
    },
  );

  it("calls a function at each run", async () => {
    let calls = 0;
    const task = Task.from(() => ok(++calls));
    expect(calls).toBe(0);
    expect([await task.run(), await task.run()]).toEqual([ok(1), ok(2)]);
  });

  it("keeps a rejection that comes before the run for the run", async () => {
    const unhandled = await unhandledDuring(async () => {
      const task = Task.from(Promise.reject(BUG));
      await advance(1);
      expect(await exitOf(task)).toEqual(thrownExit());
    });
    expect(unhandled).toEqual([]);
  });

  it("has a signal that covers the call, not a Task that it returns", async () => {
    const signals: AbortSignal[] = [];
    const task = Task.from(({ signal }) => {
      signals.push(signal);
      return Task.never();
    });
    expect(await cancelAt(1, task)).toEqual(cancelledExit());
    expect(signals.map((signal) => signal.aborted)).toEqual([false]);
  });
});

describe("Task.is", () => {
  it("is true for Tasks alone", () => {
    expect([Task.ok(1), Task.never().map(String)].map(Task.is)).toEqual([true, true]);
    const others = [ok(1), none(), null, undefined, "Task", Promise.resolve(), structuredClone(Task.ok(1))];
    expect(others.filter(Task.is)).toEqual([]);
  });
});

describe("Task.apply", () => {
  const double = ok((n: number) => n * 2);

  it("runs the function's Task and then the argument's", async () => {
    expect(await exitOf(Task.apply(after(10, mark("f").and(double)), mark("x").and(ok(4))))).toEqual(
      okExit(8),
    );
    expect(log).toEqual(["f@10", "x@10"]);
  });

  it("takes Results, and gives the function's Err first", async () => {
    expect(await Task.apply(double, ok(1)).run()).toEqual(ok(2));
    expect(await Task.apply(double, err("x")).run()).toEqual(err("x"));
    expect(await Task.apply(err("f"), mark("x").and(err("x"))).run()).toEqual(err("f"));
    expect(log).toEqual([]);
  });
});
