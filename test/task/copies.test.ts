import { getEventListeners } from "node:events";
import { createRequire } from "node:module";
import * as esm from "tworail";
import { describe, expect, it } from "vitest";
import {
  advance,
  begin,
  BUG,
  cancelAt,
  cancelledExit,
  errExit,
  exitOf,
  failuresOf,
  log,
  note,
  okExit,
  OTHER_BUG,
  record,
  STOP,
  thrower,
  thrownExit,
  timedOut,
  useFakeClock,
} from "./support.ts";

useFakeClock();

const cjs = createRequire(import.meta.url)("tworail") as typeof esm;

it("has two separate builds to test", () => {
  expect(cjs.Task.ok).not.toBe(esm.Task.ok);
});

describe.each([
  ["CommonJS Tasks inside ESM ones", esm, cjs],
  ["ESM Tasks inside CommonJS ones", cjs, esm],
])("%s", (_name, outer, inner) => {
  const slow = (value: number) => inner.Task.sleep(10).and(inner.ok(value));
  const stoppable = inner.Task.never().onCancel((reason) => inner.Task.sleep(5).tap(() => record(reason)));

  it("are recognised, and run in methods, groups and blocks", async () => {
    const block = outer.Task.gen(function* () {
      const [a, b] = yield* outer.Task.all([slow(1), inner.ok(2)]);
      const c = yield* outer.Task.ok(3).andThen(slow);
      const d = yield* inner.Task.gen(function* () {
        return outer.ok(yield* outer.Task.ok(4));
      });
      return inner.Task.traverse([a, b, c, d], (n) => outer.Task.ok(n * 10));
    });
    expect(outer.Task.is(slow(1))).toBe(true);
    expect(await exitOf(block)).toEqual(okExit([10, 20, 30, 40]));
    expect(await exitOf(outer.Task.race([inner.Task.err("bad")]))).toEqual(errExit("bad"));
  });

  it("are cancelled by a timeout, and time out themselves", async () => {
    expect(await exitOf(outer.Task.ok().and(stoppable).timeout(1))).toEqual(errExit(timedOut(1)));
    expect(await exitOf(outer.Task.ok().and(slow(1).timeout(2).retry({ times: 1 })))).toEqual(
      errExit(timedOut(2)),
    );
    expect(log).toEqual([timedOut(1)]);
  });

  it("share a scope for resources, forks and signals", async () => {
    const block = outer.Task.gen(function* () {
      const signal = yield* inner.Task.signal();
      yield* inner.Task.defer(() => record(signal.aborted));
      yield* outer.Task.use(inner.Task.ok("file"), record);
      yield* stoppable.fork();
      yield* slow(1).shield();
    });
    expect([await cancelAt(1, block), log]).toEqual([cancelledExit(), [STOP, "file", true]]);
  });

  it("fail the scope with a fork's defect", async () => {
    const block = outer.Task.gen(function* () {
      return (yield* slow(1).map(thrower(BUG)).fork()).join();
    });
    expect(await exitOf(block)).toEqual(thrownExit());
  });

  it("share a Semaphore and a RateLimit", async () => {
    for (const limit of [new outer.Semaphore(1), new outer.RateLimit({ limit: 1, per: 10 })]) {
      const guarded = inner.Task.ok().and(limit.guard(inner.Task.ok().tap(note("start")).and(slow(1))));
      begin(guarded);
      await exitOf(guarded);
    }
    expect(log).toEqual(["start@0", "start@10", "start@20", "start@30"]);
  });

  it("join a Running, and are cancelled by a TaskGroup", async () => {
    expect(await exitOf(outer.Task.all([slow(1).start().join()]))).toEqual(okExit([1]));
    const group = new outer.TaskGroup();
    const running = group.start(stoppable);
    void group.cancel(STOP).then(note("cancelled"));
    await advance(5);
    expect([await running.exit, log]).toEqual([cancelledExit(), [STOP, "cancelled@15"]]);
  });

  it("have their AggregateError flattened", async () => {
    const failing = inner.Task.err("first").finally(thrower(BUG));
    for (const source of [outer.Task.ok().and(failing), outer.Task.from(() => failing.run())]) {
      expect(failuresOf(await exitOf(source.finally(thrower(OTHER_BUG))))).toEqual(["first", BUG, OTHER_BUG]);
    }
  });

  it("share a signal, and leave no listener on it", async () => {
    const controller = new AbortController();
    const runs = [outer, inner].map(({ Task }) => Task.never().start({ signal: controller.signal }).exit);
    controller.abort(STOP);
    expect(await Promise.all(runs)).toEqual([cancelledExit(), cancelledExit()]);
    expect(getEventListeners(controller.signal, "abort")).toEqual([]);
  });
});
