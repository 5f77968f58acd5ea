// Cases where two features meet, which the tests of either alone do not reach.
import { inspect } from "node:util";
import { ok, Task } from "tworail";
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
  errExit,
  exitOf,
  failuresOf,
  log,
  mark,
  note,
  OTHER_BUG,
  record,
  selfCancelled,
  STOP,
  thrower,
  thrownExit,
  timedOut,
  useFakeClock,
  waitedFor,
} from "./support.ts";

useFakeClock();

describe("a late Ok under a timeout", () => {
  it("does not resume a block", async () => {
    const task = Task.gen(function* () {
      yield* Task.sleep(20).shield();
      record("resumed");
    });
    expect(await exitOf(task.timeout(10))).toEqual(errExit(timedOut(10)));
    expect(log).toEqual([]);
  });

  it("is not kept for a fork, which is simply cancelled", async () => {
    const child = Task.sleep(20)
      .shield()
      .finally(({ kind }) => record(kind));
    const task = Task.gen(function* () {
      yield* child.fork();
      return waitedFor(30, () => 1);
    });
    await exitOf(task.timeout(10));
    expect(log).toEqual([timedOut(10), "cancelled"]);
  });
});

describe("a fork's defect", () => {
  it("counts once when a shielded join passes it through nested blocks", async () => {
    const task = Task.gen(function* () {
      const child = yield* after(5, crash()).fork();
      yield* blockOf(blockOf(child.join())).shield();
    });
    expect(await exitOf(task)).toEqual(thrownExit());
  });

  it("is dropped if it comes from work that has been abandoned", async () => {
    const abandoned = after(20, crash()).shield().fork().and(Task.sleep(30).shield()).abandonable();
    const task = abandoned
      .timeout(10)
      .result()
      .and(after(50, mark("went on")));
    expect((await exitOf(task))?.kind).toBe("ok");
    expect(log).toEqual(["went on@60"]);
  });

  it("reaches the scope around a retry, after a timeout has come and gone", async () => {
    const attempt = after(20, crash()).fork().and(Task.never());
    const task = Task.never()
      .timeout(5)
      .orElse(() => attempt.retry({ times: 1 }).catchThrown());
    expect(await exitOf(task)).toEqual(thrownExit());
  });

  it("fails the nearest block only", async () => {
    const inner = blockOf(after(5, crash()).fork(), Task.never());
    expect(await exitOf(blockOf(inner.catchThrown(() => "Caught")))).toEqual(errExit("Caught"));
  });
});

describe("a step that does not wait", () => {
  it("goes on at once with a plain value", () => {
    Task.try(() => 1)
      .map(record)
      .start();
    expect(log).toEqual([1]);
  });

  it("keeps its defect if it cancels the run and then throws", async () => {
    const exit = await selfCancelled((cancel) => Task.from(() => (cancel(), thrower(BUG)())));
    expect(failuresOf(exit)).toEqual([STOP, BUG]);
  });

  it("leaves no wait behind when it is a callback", async () => {
    const done = Task.fromCallback((finish) => finish(ok()));
    const child = Task.sleep(20).shield().finally(note("child ended"));
    const task = blockOf(child.fork(), done).finally(note("block ended"));
    expect(await cancelAt(5, task)).toEqual(cancelledExit());
    expect(log).toEqual(["child ended@20", "block ended@20"]);
  });
});

describe("a scope that waits for its forks", () => {
  it("does not hold a cancellation back from the forks around it", async () => {
    const outer = Task.never().onCancel(note("outer fork stopped"));
    const inner = blockOf(waitedFor(20, () => 1).fork());
    await cancelAt(5, blockOf(outer.fork(), inner));
    expect(log.at(-1)).toBe("outer fork stopped@5");
  });
});

describe("many or odd defects", () => {
  it("are listed with a thrown null among them", async () => {
    const task = crash(null).finally(thrower(OTHER_BUG));
    expect(failuresOf(await exitOf(task))).toEqual([null, OTHER_BUG]);
  });

  it.each([100, 101])("are listed and printed when there are %i", async (count) => {
    const cleanups = Array.from({ length: count }, (_, index) => Task.defer(thrower(`defect ${index}`)));
    const { cause } = (await exitOf(blockOf(...cleanups))) as { cause: AggregateError };
    expect(inspect(cause)).toContain("defect 50");
    expect(cause.errors).toEqual(cleanups.map((_, index) => `defect ${count - 1 - index}`));
  });
});

it("lets work that is ready go before a wake-up that came meanwhile", async () => {
  const finish: (() => void)[] = [];
  const sleeper = Task.fromCallback((done) => void finish.push(() => done(ok()))).and(mark("woken"));
  const waker = Task.ok().tap(() => finish[0]?.());
  begin(Task.all([sleeper, waker, mark("third")]));
  await advance();
  expect(log).toEqual(["third@0", "woken@0"]);
});
