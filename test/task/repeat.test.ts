import { err, ok, Task } from "tworail";
import { describe, expect, expectTypeOf, it, vi } from "vitest";
import {
  after,
  advance,
  begin,
  cancelAt,
  cancelledExit,
  crash,
  errExit,
  exitOf,
  log,
  mark,
  okExit,
  resource,
  thrownExit,
  useFakeClock,
} from "./support.ts";

useFakeClock();

function counting() {
  let rounds = 0;
  return mark("round")
    .and(Task.sleep(3))
    .map(() => ++rounds);
}

describe("repeat", () => {
  it("waits between the end of a round and the next, and gives the value that until accepts", async () => {
    expect(await exitOf(counting().repeat({ every: 10, until: (n) => n === 3 }))).toEqual(okExit(3));
    expect([log, performance.now()]).toEqual([["round@0", "round@13", "round@26"], 29]);
  });

  it("ends with the first Err or defect", async () => {
    expect(
      await exitOf(
        counting()
          .filter((n) => n < 2, "Lost")
          .repeat({ every: 0 }),
      ),
    ).toEqual(errExit("Lost"));
    expect(await exitOf(crash().repeat({ every: 0 }))).toEqual(thrownExit());
  });

  it("releases what a round acquired before it waits, and is cancelled in a wait", async () => {
    expect(await cancelAt(15, resource("r").repeat({ every: 10 }))).toEqual(cancelledExit());
    expect(log).toEqual(["release r@0", "release r@10"]);
  });

  it("has no value without until, and narrows by a type guard", () => {
    const poll: Task<string | null, "Down"> = Task.ok(null);
    expectTypeOf(poll.repeat({ every: 1 })).toEqualTypeOf<Task<never, "Down">>();
    expectTypeOf(poll.repeat({ every: 1, until: () => true })).toEqualTypeOf<Task<string | null, "Down">>();
    expectTypeOf(poll.repeat({ every: 1, until: (x) => x !== null })).toEqualTypeOf<Task<string, "Down">>();
  });

  it.each([[undefined], [1_000], [{}], [{ every: NaN }], [{ every: 1, until: true }]])(
    "refuses %j when it is built",
    (options) => {
      expect(() => Task.ok().repeat(options as never)).toThrow(/^repeat: expected/);
    },
  );
});

describe("a retry's budget", () => {
  const failing = (ms: number) => mark("attempt").and(after(ms, err("Busy")));

  it("starts no wait that would end after it, and needs no times", async () => {
    expect(await exitOf(failing(5).retry({ budget: 40, delay: 10, factor: 2 }))).toEqual(errExit("Busy"));
    expect([log, performance.now()]).toEqual([["attempt@0", "attempt@15", "attempt@40"], 45]);
  });

  it("cuts no attempt short", async () => {
    expect(await exitOf(after(50, ok(1)).retry({ budget: 10 }))).toEqual(okExit(1));
  });

  it("is counted afresh in each run, and gives way to times", async () => {
    const task = failing(0).retry({ budget: 25, delay: 10, times: 1 });
    await exitOf(task.or(Task.sleep(100)).and(task));
    expect(log).toEqual(["attempt@0", "attempt@10", "attempt@110", "attempt@120"]);
  });

  it("runs out even if the clock goes back", async () => {
    await advance(1_000);
    const run = begin(Task.err("Busy").retry({ budget: 25, delay: 10 }));
    vi.spyOn(performance, "now").mockReturnValue(0);
    await advance(20);
    expect(run.exit).toEqual(errExit("Busy"));
  });

  it("must be a time, and times is needed without it", () => {
    expect(() => Task.ok().retry({ budget: NaN })).toThrow(/^retry: expected budget/);
    // @ts-expect-error -- it has neither
    expect(() => Task.ok().retry({ delay: 1 })).toThrow(/^retry: expected times/);
  });
});
