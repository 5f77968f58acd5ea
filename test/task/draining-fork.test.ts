import { err, ok, type Running, Task } from "tworail";
import { describe, expect, expectTypeOf, it } from "vitest";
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
  log,
  mark,
  note,
  okExit,
  record,
  resource,
  thrower,
  thrownExit,
  timedOut,
  useFakeClock,
} from "./support.ts";

useFakeClock();

/** Work that goes on for `ms` after it is told to stop. */
function writer(ms: number) {
  const stopped = new EventTarget();
  const work = Task.fromEvent(stopped, "stop")
    .and(after(ms, mark("drained")))
    .onCancel(record);
  const stop = () => (note("stop")(), stopped.dispatchEvent(new Event("stop")));
  return { work, stop };
}

describe("a fork with stop", () => {
  it("is stopped and awaited in its turn among the cleanups, after ordinary forks", async () => {
    const { work, stop } = writer(10);
    const ordinary = Task.never().onCancel(note("ordinary"));
    expect(await exitOf(blockOf(ordinary.fork(), resource("a"), work.fork({ stop }), resource("b")))).toEqual(
      okExit(),
    );
    expect(log).toEqual(["ordinary@0", "release b@0", "stop@0", "drained@10", "release a@10"]);
  });

  it("is reached by no cancellation and no timeout", async () => {
    const { work, stop } = writer(10);
    const endless = work.fork({ stop }).and(Task.never());
    expect(await cancelAt(5, endless)).toEqual(cancelledExit());
    expect(await exitOf(endless.timeout(5))).toEqual(errExit(timedOut(5)));
    expect(log).toEqual(["stop@5", "drained@15", "stop@20", "drained@30"]);
  });

  it("is cancelled after its grace, and that TimedOut is a defect", async () => {
    const { work, stop } = writer(100);
    const slow = work.finally(() => after(5, mark("closed"))).fork({ stop, grace: 20 });
    expect(await exitOf(blockOf(slow, Task.sleep(50)))).toEqual(thrownExit(timedOut(20)));
    expect(log).toEqual(["stop@50", timedOut(20), "closed@75"]);
  });

  it("lists that TimedOut once, between the scope's Err and a defect of its own cleanup", async () => {
    const stuck = Task.never()
      .finally(thrower(BUG))
      .fork({ stop: () => undefined, grace: 20 });
    expect(failuresOf(await exitOf(stuck.and(err("bad"))))).toEqual(["bad", timedOut(20), BUG]);
  });

  it("runs a slow stop to its end, which costs a finished child nothing", async () => {
    const task = Task.sleep(5).fork({ stop: () => after(30, mark("stopped")), grace: 20 });
    expect([await exitOf(task.toVoid()), log]).toEqual([okExit(), ["stopped@30"]]);
  });

  it("is cancelled if stop throws", async () => {
    const task = Task.never()
      .onCancel(() => after(5, mark("cancelled")))
      .fork({ stop: thrower(BUG) });
    expect([await exitOf(task), log]).toEqual([thrownExit(), ["cancelled@5"]]);
  });

  it("cancels the body with its defect, which counts once", async () => {
    const task = blockOf(after(5, crash()).fork({ stop: note("stop") }), Task.never());
    expect([await exitOf(task), log]).toEqual([thrownExit(), ["stop@5"]]);
  });

  it("may not fail, and its Err is a defect", async () => {
    // @ts-expect-error -- the work can fail
    const task = after(5, err("DiskFull")).fork({ stop: () => undefined });
    expect(await exitOf(task)).toEqual(thrownExit("DiskFull"));
    // @ts-expect-error -- stop can fail
    Task.ok().fork({ stop: () => Task.err("bad") });
  });

  it("can be joined, and cancelled by its own Running", async () => {
    const forked = after(5, ok(1)).fork({ stop: () => undefined });
    expectTypeOf(forked).toEqualTypeOf<Task<Running<number>>>();
    expect(await exitOf(forked.andThen((fork) => fork.join()))).toEqual(okExit(1));
    expect(await exitOf(forked.andThen((fork) => Task.try(() => fork.cancel("stop"))))).toEqual(
      okExit(cancelledExit("stop")),
    );
  });

  it.each([[{}], [{ grace: 1 }], [{ stop: String, grace: NaN }]])(
    "refuses %j when it is built",
    (options) => {
      expect(() => Task.ok().fork(options as never)).toThrow(/^fork: expected/);
    },
  );
});
