import { err, ok, Task } from "tworail";
import { describe, expect, it, vi } from "vitest";
import {
  after,
  BUG,
  cancelAt,
  cancelledExit,
  crash,
  delay,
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
  selfCancelled,
  thrower,
  thrownExit,
  unhandledDuring,
  useFakeClock,
} from "./support.ts";

useFakeClock();

interface Script {
  /** Answers the pull with this index. By default the source is endless. */
  next?: (index: number) => IteratorResult<number>;
  close?: () => void;
}
const endAt =
  (length: number) =>
  (value: number): IteratorResult<number> =>
    value < length ? { value } : { done: true, value: undefined };
const failAt = (length: number) => (value: number) => (value < length ? { value } : thrower(BUG)());

function syncSource({ next = endAt(Infinity), close }: Script = {}): Iterable<number> {
  let index = 0;
  return {
    [Symbol.iterator]: () => ({
      next: () => (note("pull")(), next(index++)),
      return: () => (note("close")(), close?.(), { done: true, value: undefined }),
    }),
  };
}

/** The same source, where a pull takes `pullMs` and closing takes `closeMs`. */
function asyncSource(script?: Script, pullMs = 0, closeMs = 0): AsyncIterable<number> {
  const source = syncSource(script)[Symbol.iterator]() as Required<Iterator<number>>;
  const slowly = (ms: number, call: () => IteratorResult<number>) => () =>
    new Promise<IteratorResult<number>>((resolve) => resolve(call())).finally(() =>
      ms > 0 ? delay(ms) : undefined,
    );
  return {
    [Symbol.asyncIterator]: () => ({
      next: slowly(pullMs, source.next),
      return: slowly(closeMs, source.return),
    }),
  };
}

const work = (n: number) => job(`item ${n}`, 10, ok(n));
const TWO = { concurrency: 2 };

describe.each([
  ["an iterable", syncSource],
  ["an async iterable", (script?: Script) => asyncSource(script)],
])("%s as a source", (_name, source) => {
  it("is pulled only when a slot is free, and is not closed once it has ended", async () => {
    const task = Task.traverse(source({ next: endAt(3) }), (n) => job(`item ${n}`, 10 + n, ok(n)), TWO);
    expect(await exitOf(task)).toEqual(okExit([0, 1, 2]));
    expect(log).toEqual(["pull@0", "item 0@0", "pull@0", "item 1@0", "pull@10", "item 2@10", "pull@11"]);
  });

  it("may be empty", async () => {
    expect(await exitOf(Task.traverse(source({ next: endAt(0) }), work))).toEqual(okExit([]));
  });

  it("is closed after the members' cleanup when an Err ends the group", async () => {
    const task = Task.forEach(source(), (n) => (n === 0 ? work(n) : after(3, err("bad"))), TWO);
    expect(await exitOf(task)).toEqual(errExit("bad"));
    expect(log).toEqual(["pull@0", "item 0@0", "pull@0", "item 0 stopped@8", "close@8"]);
  });

  it("is closed on a cancellation, and on a throw from the callback", async () => {
    expect(await cancelAt(1, Task.forEach(source(), work))).toEqual(cancelledExit());
    expect(await exitOf(Task.forEach(source(), thrower(BUG)))).toEqual(thrownExit());
    expect(log).toEqual(["pull@0", "item 0@0", "item 0 stopped@6", "close@6", "pull@6", "close@6"]);
  });

  it("fails the group with its throw, which stops running members and closes nothing", async () => {
    expect(await exitOf(Task.traverse(source({ next: failAt(1) }), work))).toEqual(thrownExit());
    expect(log).toEqual(["pull@0", "item 0@0", "pull@0", "item 0 stopped@5"]);
  });

  it("loses neither its own throw nor a later defect of a running member", async () => {
    const task = Task.traverse(source({ next: failAt(1) }), () => after(5, crash(OTHER_BUG)).shield());
    expect(failuresOf(await exitOf(task))).toEqual([BUG, OTHER_BUG]);
  });

  it("adds a throw from closing to the failure", async () => {
    expect(failuresOf(await exitOf(Task.forEach(source({ close: thrower(BUG) }), () => err("bad"))))).toEqual(
      ["bad", BUG],
    );
  });

  it("is a defect when it answers with no step", async () => {
    const exit = await exitOf(Task.forEach(source({ next: () => undefined as never }), work));
    expect(exit).toEqual(thrownExit(expect.any(TypeError)));
  });

  it("starts nothing when its own pull cancels the run", async () => {
    const exit = await selfCancelled((cancel) =>
      Task.forEach(source({ next: (value) => (cancel(), { value }) }), (n) => (record(n), ok())),
    );
    expect([exit, log]).toEqual([cancelledExit(), ["pull@0", "close@0"]]);
  });
});

describe("a slow async source", () => {
  it("has one pull pending at a time, whatever the limit", async () => {
    await exitOf(Task.traverse(asyncSource({ next: endAt(2) }, 4), (n) => job(`item ${n}`, 1)));
    expect(log).toEqual(["pull@0", "item 0@4", "pull@4", "item 1@8", "pull@8"]);
  });

  it("is awaited while it closes", async () => {
    await exitOf(Task.forEach(asyncSource({}, 0, 7), () => err("bad")).finally(note("end")));
    expect(log).toEqual(["pull@0", "close@0", "end@7"]);
  });

  it("is closed but not awaited while a pull is pending, and the late item is dropped", async () => {
    const task = Task.forEach(asyncSource({}, 100, 100), work).finally(note("end"));
    expect(await cancelAt(1, task)).toEqual(cancelledExit());
    expect(log).toEqual(["pull@0", "close@1", "end@1"]);
  });

  it("starts no item that arrives while the group is ending", async () => {
    const task = Task.traverse(
      asyncSource({}, 4),
      (n) => (record(n), n === 0 ? after(20, ok()).shield() : after(1, err("bad"))),
    );
    expect(await exitOf(task)).toEqual(errExit("bad"));
    expect(log).toEqual(["pull@0", 0, "pull@4", 1, "pull@8", "close@24"]);
  });

  it("leaves no unhandled rejection from a pull or a close that was left behind", async () => {
    const unhandled = await unhandledDuring(async () => {
      const source = asyncSource({ next: failAt(0), close: thrower(OTHER_BUG) }, 10, 10);
      expect(await cancelAt(1, Task.forEach(source, work))).toEqual(cancelledExit());
    });
    expect(unhandled).toEqual([]);
  });

  it("drops the rejection of a pull that comes after the cancellation", async () => {
    const task = Task.traverse(asyncSource({ next: failAt(1) }, 4), () => Task.sleep(20).shield());
    expect(await cancelAt(5, task)).toEqual(cancelledExit());
  });
});

describe("any source", () => {
  it("is not opened until the run", () => {
    const open = vi.fn(() => [ok(1)].values());
    Task.all({ [Symbol.iterator]: open });
    Task.traverse({ [Symbol.iterator]: open }, (result) => result);
    expect(open).not.toHaveBeenCalled();
  });

  it("needs no return method", async () => {
    const endless = { [Symbol.iterator]: () => ({ next: () => ({ value: 1 }) }) };
    const silent = { [Symbol.asyncIterator]: () => ({ next: () => new Promise<never>(() => undefined) }) };
    expect(await exitOf(Task.forEach(endless, () => err("bad")))).toEqual(errExit("bad"));
    expect(
      await cancelAt(
        1,
        Task.forEach(silent, () => ok()),
      ),
    ).toEqual(cancelledExit());
  });

  it("has the finally of a generator of Tasks run when Task.any has its Ok", async () => {
    function* mirrors() {
      try {
        yield* [err("down"), ok("up"), mark("unused")];
      } finally {
        record("closed");
      }
    }
    expect([await exitOf(Task.any(mirrors())), log]).toEqual([okExit("up"), ["closed"]]);
  });
});
