import { err, ok, type Running, Task, type TaskLike } from "tworail";
import { describe, expect, it, vi } from "vitest";
import {
  abortError,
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
  job,
  log,
  mark,
  note,
  okExit,
  OTHER_BUG,
  record,
  STOP,
  thrower,
  thrownExit,
  unhandledDuring,
  useFakeClock,
} from "./support.ts";

useFakeClock();

describe("run", () => {
  it("begins synchronously and goes on until the first wait", async () => {
    const run = mark("a")
      .and(Task.all([mark("b"), blockOf(mark("c"))]))
      .and(after(1, mark("d")))
      .run();
    expect(log).toEqual(["a@0", "b@0", "c@0"]);
    await advance(1);
    expect(await run).toEqual(ok());
  });

  it("rejects with a defect, or with the signal's reason", async () => {
    await expect(crash().run()).rejects.toBe(BUG);
    const controller = new AbortController();
    const run = Task.never().run({ signal: controller.signal });
    controller.abort();
    await expect(run).rejects.toBe(controller.signal.reason);
  });

  it.each([{}, { signal: undefined }, { signal: null }])("takes %o as no signal", async (options) => {
    expect(await Task.ok(1).run(options)).toEqual(ok(1));
  });

  it("may be called from a callback of another run, which does not own it", async () => {
    await cancelAt(
      1,
      Task.ok()
        .tap(() => void job("inner", 10).tap(record).run())
        .and(Task.never()),
    );
    expect(log).toEqual(["inner@0", "inner"]);
  });
});

describe("running.cancel", () => {
  it("resolves with the Exit after cleanup, and keeps the first reason", async () => {
    const running = job("a", 100).start();
    for (const reason of [STOP, "second"]) void running.cancel(reason).then(record);
    await advance(5);
    expect(log).toEqual(["a@0", "a stopped@5", cancelledExit(), cancelledExit()]);
  });

  it("gives one AbortError as the default reason", async () => {
    const exit = await Task.never().onCancel(record).start().cancel();
    expect(exit).toEqual(cancelledExit(abortError()));
    expect(log[0]).toBeInstanceOf(Error);
    expect((exit as { reason: unknown }).reason).toBe(log[0]);
  });

  it.each([null, 0, ""])("keeps the reason %o", async (reason) => {
    expect(await Task.never().start().cancel(reason)).toEqual(cancelledExit(reason));
  });

  it("changes nothing once the run has ended", async () => {
    const running = Task.ok(1).start();
    expect([await running.cancel(), await running.exit, await running.join().run()]).toEqual([
      okExit(1),
      okExit(1),
      ok(1),
    ]);
  });
});

describe("await using on a Running", () => {
  const leave = async (task: Task<unknown, unknown>) => {
    await using running = task.start();
    return running;
  };

  it("cancels it and waits for its cleanup", async () => {
    void leave(job("a", 100)).then(note("left"));
    await advance(5);
    expect(log).toEqual(["a@0", "a stopped@5", "left@5"]);
  });

  it("rethrows a defect, and not an Err", async () => {
    await expect(leave(crash())).rejects.toBe(BUG);
    expect(await (await leave(Task.err("bad"))).exit).toEqual(errExit("bad"));
  });
});

describe("running.join", () => {
  it.each<[string, TaskLike, unknown]>([
    ["Ok", ok(1), okExit(1)],
    ["Err", err("bad"), errExit("bad")],
    ["defect", crash(), thrownExit()],
  ])("gives the %s to every joiner, before and after the end, from one run", async (_name, outcome, exit) => {
    const join = job("a", 10, outcome).start().join();
    const early = [begin(join), begin(join)];
    expect([await early[0]?.finish(), early[1]?.exit, await exitOf(join)]).toEqual([exit, exit, exit]);
    expect(log).toEqual(["a@0"]);
  });

  it("makes the reason of a cancellation a defect that the joiner can catch", async () => {
    const running = Task.never().start();
    const early = begin(running.join());
    await running.cancel(STOP);
    expect(await early.finish()).toEqual(thrownExit(STOP));
    expect(await exitOf(running.join().catchThrown((cause) => cause))).toEqual(errExit(STOP));
  });

  it("gives the very AggregateError of the Exit", async () => {
    const running = crash().finally(thrower(OTHER_BUG)).start();
    await expect(running.join().run()).rejects.toBe(((await running.exit) as { cause: unknown }).cause);
  });

  it("leaves the work running when the joiner is cancelled", async () => {
    const running = job("a", 10).start();
    expect(await cancelAt(1, running.join())).toEqual(cancelledExit());
    expect(await running.exit).toEqual(okExit("a"));
  });
});

describe("a defect in a started task", () => {
  it("is an unhandled rejection if nobody has touched the Running", async () => {
    expect(
      await unhandledDuring(() => [crash().start(), after(1, crash(OTHER_BUG)).start(), advance(1)].at(-1)),
    ).toEqual([BUG, OTHER_BUG]);
  });

  it.each<[string, (running: Running<never>) => unknown]>([
    ["exit", (running) => running.exit],
    ["join", (running) => running.join()],
    ["cancel", (running) => running.cancel()],
  ])("is none once %s has been touched, even just after the defect", async (_name, touch) => {
    const unhandled = await unhandledDuring(() => {
      touch(crash().start());
      touch(after(1, crash()).shield().start());
      return advance(1);
    });
    expect(unhandled).toEqual([]);
  });

  it.each([
    ["before it", 1],
    ["in the same moment", 5],
  ])("is one, once, if its joiners give up %s", async (_name, ms) => {
    const unhandled = await unhandledDuring(async () => {
      const running = after(5, crash()).start();
      const joiners = [running.join().start(), running.join().start()];
      vi.advanceTimersByTime(ms);
      for (const joiner of joiners) void joiner.cancel();
      await advance(5);
    });
    expect(unhandled).toEqual([BUG]);
  });

  it("is none if one joiner stays", async () => {
    const unhandled = await unhandledDuring(async () => {
      const join = after(5, crash()).start().join();
      expect(await exitOf(join.timeout(1).or(join))).toEqual(thrownExit());
    });
    expect(unhandled).toEqual([]);
  });

  it("is the only ending that is reported", async () => {
    const start = () => [
      Task.ok().start(),
      Task.err("bad").start(),
      Task.ok().start({ signal: AbortSignal.abort() }),
    ];
    expect(await unhandledDuring(start)).toEqual([]);
  });
});
