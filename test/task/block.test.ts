/* eslint-disable no-unsafe-finally -- these tests are about what a `finally` does to a block */
import { err, ok, Task, type TaskLike } from "tworail";
import { describe, expect, it } from "vitest";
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
  OTHER_BUG,
  record,
  resource,
  STOP,
  thrower,
  thrownExit,
  useFakeClock,
} from "./support.ts";

useFakeClock();

describe("Task.gen", () => {
  it("unwraps Tasks and Results, and runs its body anew at each run", async () => {
    const block = Task.gen(function* () {
      record("body");
      return ok((yield* after(1, ok(1))) + (yield* ok(2)) + (yield* Task.ok(3)));
    });
    expect(log).toEqual([]);
    expect([await exitOf(block), await exitOf(block), log]).toEqual([okExit(6), okExit(6), ["body", "body"]]);
  });

  it.each<[string, TaskLike | undefined, unknown]>([
    ["an Ok", ok(1), okExit(1)],
    ["an Err", err("bad"), errExit("bad")],
    ["a Task", after(1, err("bad")), errExit("bad")],
    ["nothing", undefined, okExit()],
  ])("ends as %s that the body returns", async (_name, returned, exit) => {
    expect(
      await exitOf(
        Task.gen(function* () {
          return returned;
        }),
      ),
    ).toEqual(exit);
  });

  it.each<[TaskLike]>([[err("bad")], [after(1, err("bad"))]])("leaves at the Err of %s", async (failure) => {
    const block = Task.gen(function* () {
      yield* failure;
      record("after");
    });
    expect([await exitOf(block), log]).toEqual([errExit("bad"), []]);
  });

  it("takes a frozen, a bound and a wrapped body", async () => {
    const make = () =>
      function* () {
        try {
          yield* crash();
        } catch {
          yield* Task.sleep(1);
        }
        return ok(1);
      };
    for (const body of [Object.freeze(make()), make().bind(null), () => make()()]) {
      expect(await exitOf(Task.gen(body))).toEqual(okExit(1));
    }
  });
});

describe("Task.fn", () => {
  it("passes on its arguments and its this, and runs nothing until a run", async () => {
    const add = Task.fn(function* (this: { base: number }, a: number, b = 10) {
      record("body");
      return ok(this.base + (yield* after(1, ok(a))) + b);
    });
    const [first, second] = [add.call({ base: 100 }, 1), add.call({ base: 200 }, 2, 20)];
    expect(log).toEqual([]);
    expect(await exitOf(Task.all([first, second, first]))).toEqual(okExit([111, 222, 111]));
  });
});

describe("try and catch in a body", () => {
  const catching = (task: Task<unknown, unknown>) =>
    Task.gen(function* () {
      try {
        return ok(yield* task);
      } catch (cause) {
        record(cause);
        return after(1, ok("caught"));
      }
    });

  it("catches a defect, as around an await", async () => {
    expect([await exitOf(catching(after(1, crash()))), log]).toEqual([okExit("caught"), [BUG]]);
  });

  it("never sees an Err, a cancellation, or a defect on top of a cancellation", async () => {
    expect(await exitOf(catching(Task.err("bad")))).toEqual(errExit("bad"));
    expect(await cancelAt(1, catching(Task.never()))).toEqual(cancelledExit());
    expect(failuresOf(await cancelAt(1, catching(Task.never().finally(thrower(BUG)))))).toEqual([STOP, BUG]);
    expect(log).toEqual([]);
  });

  it("may throw something else", async () => {
    const block = Task.gen(function* () {
      try {
        yield* crash();
      } catch {
        throw OTHER_BUG;
      }
    });
    expect(await exitOf(block)).toEqual(thrownExit(OTHER_BUG));
  });
});

/** Runs `task`, with `cleanup` in a `finally` that logs when it gets to its end. */
function* tryFinally(task: Task<unknown, unknown>, cleanup: Task<unknown, unknown>) {
  try {
    yield* task;
  } finally {
    record(yield* cleanup);
  }
}
const withFinally = Task.fn(tryFinally);

describe.each<[string, Task<unknown, unknown>, unknown, unknown]>([
  ["an Err", Task.err("first"), errExit("first"), "first"],
  ["a cancellation", Task.never(), cancelledExit(), STOP],
])("a block that %s closes", (name, leave, exit, first) => {
  const end = (task: Task<unknown, unknown>) => (name === "an Err" ? exitOf(task) : cancelAt(0, task));

  it("runs using and finally, then its deferred cleanups", async () => {
    const block = Task.gen(function* () {
      yield* resource("r");
      using file = { [Symbol.dispose]: note("using") };
      try {
        yield* leave.map(() => file);
      } finally {
        yield* Task.sleep(5);
        yield* resource("late");
        note("finally")();
      }
    });
    expect([await end(block), log]).toEqual([
      exit,
      ["finally@5", "using@5", "release late@5", "release r@5"],
    ]);
  });

  it("runs a yield* in its finally to the end, shielded", async () => {
    await cancelAt(1, withFinally(leave, job("cleanup", 10)));
    expect(log.slice(1)).toEqual(["cleanup"]);
  });

  it("ends with its first failure when the finally fails, and still runs an outer finally", async () => {
    const block = Task.gen(function* () {
      try {
        try {
          yield* leave;
        } finally {
          record(yield* Task.err("second"));
        }
      } finally {
        record(yield* after(1, ok("outer")));
      }
    });
    expect([await end(block), log]).toEqual([exit, ["outer"]]);
  });

  it("ends with its first failure whatever the finally returns", async () => {
    const block = Task.gen(function* () {
      try {
        yield* leave;
      } finally {
        return mark("returned");
      }
    });
    expect([await end(block), log]).toEqual([exit, []]);
  });

  it("adds a defect of the finally to its first failure", async () => {
    expect(failuresOf(await end(withFinally(leave, after(1, crash()))))).toEqual([first, BUG]);
  });
});

describe("the holes that the language leaves in finally", () => {
  it("lets a cancellation cut short a finally that the body is already inside, but not a Task.defer", async () => {
    const cleanup = after(10, ok("whole"));
    expect([await cancelAt(1, withFinally(Task.ok(), cleanup)), log]).toEqual([cancelledExit(), []]);
    await cancelAt(1, blockOf(Task.defer(() => cleanup.tap(record))));
    expect(log).toEqual(["whole"]);
  });

  it("lets a finally that throws or fails replace a throw, but not a Task.defer", async () => {
    expect(await exitOf(withFinally(crash(), crash(OTHER_BUG)))).toEqual(thrownExit(OTHER_BUG));
    expect(await exitOf(withFinally(crash(), Task.err("bad")))).toEqual(errExit("bad"));
    expect(
      failuresOf(
        await exitOf(
          blockOf(
            Task.defer(() => crash(OTHER_BUG)),
            crash(),
          ),
        ),
      ),
    ).toEqual([BUG, OTHER_BUG]);
  });

  it("lets the body run on after a finally in a bare generator, and keeps the first failure", async () => {
    const block = Task.gen(function* () {
      yield* tryFinally(Task.err("first"), Task.ok("cleanup"));
      record("ran on");
      return ok("ignored");
    });
    expect([await exitOf(block), log]).toEqual([errExit("first"), ["cleanup", "ran on"]]);
  });

  it("lets the body run on when a finally throws into its catch, and keeps the first failure", async () => {
    const block = Task.gen(function* () {
      try {
        try {
          yield* Task.err("first");
        } finally {
          yield* crash();
        }
      } catch (cause) {
        record(cause);
      }
      record(yield* after(1, ok("ran on")));
    });
    expect([await exitOf(block), log]).toEqual([errExit("first"), [BUG, "ran on"]]);
  });
});
