import { Channel, type Emit, err, ok, Stream, Task } from "tworail";
import { describe, expect, it, vi } from "vitest";
import {
  advance,
  after,
  begin,
  BUG,
  cancelAt,
  cancelledExit,
  crash,
  errExit,
  exitOf,
  failuresOf,
  job,
  log,
  note,
  okExit,
  OTHER_BUG,
  record,
  selfCancelled,
  STOP,
  thrower,
  thrownExit,
  timedOut,
  useFakeClock,
} from "../task/support.ts";
import { arrayOf, consume, counting, range, ticking } from "./support.ts";

useFakeClock();

/** Emits without end, and its cleanup throws. */
const brittle = Stream.gen(function* (emit: Emit<number>) {
  yield* Task.defer(() => after(1, crash()));
  for (;;) yield* emit(1);
});

describe("a defect", () => {
  it("cancels every stage at once, later ones too", async () => {
    const stream = ticking(10, [1, 2, 3]).traverse((n) => (n === 2 ? crash() : Task.ok(n)));
    expect(await exitOf(stream.forEach(() => job("save", 99)).finally(note("ended")))).toEqual(thrownExit());
    expect(log.toSorted()).toEqual(["ended@25", "producer stopped@25", "save stopped@25", "save@10"]);
  });

  it("stands alone in a cleanup after take, also while later stages still work", async () => {
    expect(await arrayOf(brittle.take(1))).toEqual(thrownExit());
    expect(await exitOf(brittle.take(1).forEach(Task.never))).toEqual(thrownExit());
  });

  it("follows the Err, the cancellation or the defect that led to the cleanup", async () => {
    const failing = brittle.traverse((_, index) => (index === 0 ? ok() : err("bad")));
    expect(failuresOf(await exitOf(brittle.forEach(() => err("bad"))))).toEqual(["bad", BUG]);
    expect(failuresOf(await exitOf(failing.forEach(Task.never)))).toEqual(["bad", BUG]);
    expect(failuresOf(await arrayOf(failing.mapErr(() => "mapped")))).toEqual(["mapped", BUG]);
    expect(failuresOf(await cancelAt(5, brittle.forEach(Task.never)))).toEqual([STOP, BUG]);
    expect(failuresOf(await arrayOf(brittle.map(thrower(OTHER_BUG))))).toEqual([OTHER_BUG, BUG]);
  });

  it("drops an Err that was still waiting behind items", async () => {
    expect(await exitOf(ticking(1, [1], err("bad")).forEach(() => after(9, crash())))).toEqual(thrownExit());
  });
});

describe("a cancellation", () => {
  it("reaches every stage, and the Task ends after their cleanup", async () => {
    const run = ticking(10, [1, 2, 3])
      .traverse((n) => job(`load ${n}`, 8))
      .forEach(() => job("save", 99));
    expect(await cancelAt(21, run.finally(note("ended")))).toEqual(cancelledExit());
    expect(log.slice(3).toSorted()).toEqual([
      "ended@26",
      "load 2 stopped@26",
      "producer stopped@26",
      "save stopped@26",
    ]);
  });

  it("from a callback lets no other callback or inner source start", async () => {
    const see = (item: unknown) => (record(item), [item]);
    await selfCancelled((cancel) => Stream.from([1]).map(cancel).map(see).toArray());
    await selfCancelled((cancel) =>
      Stream.from([1])
        .flatMap(() => (cancel(), Stream.from(() => see(2))))
        .toArray(),
    );
    await selfCancelled((cancel) => Stream.from([1]).forEach(() => (cancel(), Task.ok(3).map(see))));
    await selfCancelled((cancel) =>
      Stream.from(new Set([1, 2]))
        .filter((n) => (see(n), cancel(), false))
        .toArray(),
    );
    expect(log).toEqual([1]);
  });

  it("waits for a shielded stream", async () => {
    await cancelAt(5, ticking(10, [1, 2]).forEach(consume()).shield());
    expect(log).toEqual(["1@10", "2@20"]);
  });

  it("does not cost a draining writer a row", async () => {
    const rows = new Channel<number>(9);
    const writer = Stream.from(rows).batch({ size: 2, ms: 50 }).forEach(consume(10));
    const send = Task.forEach(range(5), (n) => rows.send(n));
    await cancelAt(
      1,
      writer
        .fork({ stop: () => rows.close() })
        .and(send)
        .and(Task.never()),
    );
    expect(log).toEqual(["0,1@0", "2,3@10", "4@20"]);
  });
});

describe("a timeout", () => {
  it.each<[string, (busy: () => boolean) => Task<unknown>]>([
    ["filter", (busy) => Stream.from(counting()).filter(busy).toArray()],
    [
      "flatMap",
      (busy) =>
        Stream.from(counting())
          .flatMap(() => (busy(), []))
          .toArray(),
    ],
    ["forEach", (busy) => Stream.from(counting()).forEach(() => ok(busy()))],
  ])("is noticed between busy items of %s", async (_, build) => {
    let steps = 0;
    vi.spyOn(Date, "now").mockImplementation(() => steps);
    vi.spyOn(performance, "now").mockImplementation(() => steps);
    expect(await exitOf(build(() => ++steps > 99 && thrower(BUG)()).timeout(10))).toEqual(
      errExit(timedOut(10)),
    );
    expect(steps).toBe(11);
  });

  it("lets an Err stand that has only cleanup left", async () => {
    expect(
      await exitOf(
        ticking(1, [1, 2])
          .forEach(() => err("bad"))
          .timeout(3),
      ),
    ).toEqual(errExit("bad"));
  });

  it("gives Ok if the last item was shielded, but not if another was left", async () => {
    const slow = () => Task.sleep(10).shield();
    expect(await exitOf(ticking(1, [1]).forEach(slow).timeout(5))).toEqual(okExit());
    expect(await exitOf(ticking(1, [1, 2]).forEach(slow).timeout(5))).toEqual(errExit(timedOut(5)));
    const cut = ticking(1, [Task.never(), slow()]).forEach((work) => work, { concurrency: 2 });
    expect(await exitOf(cut.timeout(5))).toEqual(errExit(timedOut(5)));
  });

  it("around one item leaves the next items alone", async () => {
    const run = begin(
      Stream.from([9, 1])
        .traverse((ms) => after(ms, ok(ms)).timeout(5).or(ok(0)))
        .toArray(),
    );
    await advance(6);
    expect(run.exit).toEqual(okExit([0, 1]));
  });
});
