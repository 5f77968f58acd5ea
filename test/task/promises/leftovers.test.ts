import { EventEmitter, getEventListeners } from "node:events";
import { Task } from "tworail";
import { describe, expect, it, vi } from "vitest";
import {
  advance,
  after,
  begin,
  blockOf,
  cancelledExit,
  crash,
  okExit,
  STOP,
  useFakeClock,
} from "../support.ts";

useFakeClock();

const listeners = (signal: AbortSignal) => getEventListeners(signal, "abort").length;

describe("nothing is left over", () => {
  it.each<[string, Task<unknown, unknown>]>([
    ["an Ok", Task.ok()],
    ["an Err", Task.err("bad")],
    ["a defect", crash()],
    ["a cancellation", Task.never()],
  ])("after %s: no timer and no listener", async (_name, end) => {
    const { signal } = new AbortController();
    const emitter = new EventEmitter();
    const waits = Task.all([
      Task.sleep(1000),
      Task.fromEvent(emitter, "x"),
      Task.err("bad").retry({ times: 1, delay: 1000 }),
    ]);
    const run = begin(blockOf(waits.fork(), Task.race([waits, after(1, end)])).timeout(1000), { signal });
    expect([vi.getTimerCount(), emitter.listenerCount("x"), listeners(signal)]).toEqual([6, 2, 1]);
    await advance(2);
    run.cancel();
    await advance();
    expect(run.exit).toBeDefined();
    expect([vi.getTimerCount(), emitter.listenerCount("x"), listeners(signal)]).toEqual([0, 0, 0]);
  });

  it("on a signal that is already aborted, or after a run that never waits", async () => {
    for (const signal of [AbortSignal.abort(), new AbortController().signal]) {
      await Task.ok().start({ signal }).exit;
      expect(listeners(signal)).toBe(0);
    }
  });
});

describe("runs that share a signal", () => {
  it("share one listener, which stays until the last of them ends", async () => {
    const controller = new AbortController();
    const { signal } = controller;
    const runs = Array.from({ length: 20 }, (_, index) => begin(Task.sleep(index + 1), { signal }));
    await advance(18);
    expect(listeners(signal)).toBe(1);
    controller.abort(STOP);
    await advance();
    expect(runs.slice(17).map((run) => run.exit)).toEqual([okExit(), cancelledExit(), cancelledExit()]);
    expect(listeners(signal)).toBe(0);
  });

  it("can still be cancelled after all earlier ones have ended", async () => {
    const controller = new AbortController();
    await Task.ok().run({ signal: controller.signal });
    const run = begin(
      Task.try(() => new Promise(() => undefined)),
      { signal: controller.signal },
    );
    controller.abort(STOP);
    expect(await run.finish()).toEqual(cancelledExit());
  });
});
