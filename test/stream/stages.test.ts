import { err, ok, Stream, Task } from "tworail";
import { describe, expect, it, vi } from "vitest";
import {
  after,
  BUG,
  cancelAt,
  delay,
  errExit,
  exitOf,
  log,
  note,
  okExit,
  record,
  thrower,
  thrownExit,
  useFakeClock,
} from "../task/support.ts";
import { arrayOf, consume, counting, range, ticking } from "./support.ts";

useFakeClock();

describe("map, filter and mapErr", () => {
  it("give their callback the payload alone, and no this", async () => {
    function see(this: unknown, ...args: unknown[]) {
      record([this, ...args]);
      return [2];
    }
    await arrayOf(
      ticking(1, [1], err("bad"))
        .filter(see as () => never)
        .map(see)
        .flatMap(see)
        .mapErr(see),
    );
    expect(log).toEqual([
      [undefined, 1],
      [undefined, 1],
      [undefined, [2]],
      [undefined, "bad"],
    ]);
  });

  it("transform, choose, and change only an Err", async () => {
    const stream = Stream.from(range(5))
      .filter((n) => n % 2 === 0)
      .map(String)
      .mapErr(thrower(BUG));
    expect(await arrayOf(stream)).toEqual(okExit(["0", "2", "4"]));
    expect(await arrayOf(ticking(1, [1], err("bad")).mapErr((error) => [error]))).toEqual(errExit(["bad"]));
  });

  it.each(["map", "filter", "flatMap", "traverse", "mapErr"] as const)(
    "make a throw in %s a defect",
    async (method) => {
      const stream = ticking(1, [1], err("bad"));
      expect(await arrayOf(stream[method as "map"](thrower(BUG)))).toEqual(thrownExit());
    },
  );
});

describe("take", () => {
  it("opens nothing for a count of 0", async () => {
    expect([await arrayOf(Stream.from(() => (record("opened"), [1])).take(0)), log]).toEqual([
      okExit([]),
      [],
    ]);
  });

  it("ends with a shorter stream", async () => {
    expect(await arrayOf(Stream.from([1, 2]).take(Infinity))).toEqual(okExit([1, 2]));
    expect(await arrayOf(ticking(1, [1], err("bad")).take(2))).toEqual(errExit("bad"));
  });

  it("asks for no item beyond its last, however much room the next stage has", async () => {
    await arrayOf(Stream.from(counting()).take(2).batch({ size: 9 }));
    expect(log).toEqual(["pull 0", "pull 1", "closed"]);
  });

  it("cancels the earlier stages at its last item, and the Task ends after their cleanup", async () => {
    await exitOf(ticking(10, [1, 2, 3]).take(2).forEach(consume(1)).tap(note("ended")));
    expect(log).toEqual(["1@10", "2@20", "producer stopped@25", "ended@25"]);
  });

  it("drops an Err that lies behind its last item", async () => {
    const stream = Stream.from([1, 2]).traverse((n) => (n === 1 ? ok(n) : err("bad")), { window: 2 });
    expect(await arrayOf(stream.take(1))).toEqual(okExit([1]));
  });
});

describe("flatMap", () => {
  it("takes arrays, other iterables and Streams, also empty ones", async () => {
    const parts = [[], [1, 2], new Set([3]), "", Stream.from([]), Stream.from([4, 5]), [6], []];
    expect(await arrayOf(Stream.from(parts).flatMap((part) => part))).toEqual(okExit([1, 2, 3, 4, 5, 6]));
  });

  it("begins an inner Stream only after the cleanup of the one before", async () => {
    await exitOf(
      Stream.from(["a", "b"])
        .flatMap((name) => ticking(10, [name, "more"]).take(1))
        .forEach(consume()),
    );
    expect(log).toEqual(["a@10", "producer stopped@15", "b@25", "producer stopped@30"]);
  });

  it.each([
    ["an array", (n: number) => [n, n + 1, n + 2]],
    ["a Stream", (n: number) => Stream.from([n, n + 1, n + 2])],
  ])("finishes %s before it passes on an earlier stage's Err", async (_, f) => {
    const stream = ticking(1, [1], err("bad")).flatMap((n) => f(n));
    expect([await exitOf(stream.forEach(consume(10))), log]).toEqual([
      errExit("bad"),
      ["1@1", "2@11", "3@21"],
    ]);
  });

  it("ends with an inner Err, and cancels the earlier stages", async () => {
    const stream = ticking(10, [1, 2]).flatMap((n) => ticking(1, [n], err("bad")));
    expect([await exitOf(stream.forEach(consume())), log]).toEqual([
      errExit("bad"),
      ["1@11", "producer stopped@16"],
    ]);
  });

  it("closes an inner iterator and the outer one after an early end", async () => {
    await arrayOf(
      Stream.from(counting(" outer"))
        .flatMap(() => counting(" inner"))
        .take(1),
    );
    expect(log).toEqual(["pull  outer0", "pull  inner0", "closed outer", "closed inner"]);
  });
});

describe("batch", () => {
  it("cuts at size and at the end, and is never empty", async () => {
    expect(await arrayOf(Stream.from(range(5)).batch({ size: 2 }))).toEqual(okExit([[0, 1], [2, 3], [4]]));
    expect(await arrayOf(ticking(1, range(2)).batch({ size: 2, ms: 9 }))).toEqual(okExit([[0, 1]]));
    expect(await arrayOf(Stream.from([]).batch({ size: Infinity }))).toEqual(okExit([]));
  });

  it("counts ms from the first item of each batch", async () => {
    await exitOf(ticking(10, range(7)).batch({ size: 9, ms: 25 }).forEach(consume()));
    expect(log).toEqual(["0,1,2@35", "3,4,5@65", "6@70"]);
  });

  it("starts the time afresh after a full batch, even one that filled as the time ran out", async () => {
    async function* tied() {
      const due = delay(10);
      yield 0;
      await due;
      yield* [1, 2];
      await delay(50);
    }
    await exitOf(Stream.from(tied()).batch({ size: 2, ms: 10 }).forEach(consume()));
    expect(log).toEqual(["0,1@10", "2@20"]);
  });

  it("fills the next batch, and no more, while the next stage is busy", async () => {
    await cancelAt(5, Stream.from(counting()).batch({ size: 2 }).forEach(consume(10)));
    expect(log).toEqual(["pull 0", "pull 1", "0,1@0", "pull 2", "pull 3", "closed"]);
  });

  it("goes on filling a batch whose time is up until it is taken", async () => {
    await exitOf(ticking(10, range(4)).batch({ size: 9, ms: 1 }).forEach(consume(100)));
    expect(log).toEqual(["0@11", "1,2,3@111"]);
  });

  it("delivers a partial batch ahead of an Err, but not of a defect or a cancellation", async () => {
    const run = (ending: Task<unknown, unknown>) =>
      ticking(1, [1, 2], ending).batch({ size: 9, ms: 50 }).forEach(consume());
    expect(await exitOf(run(Task.err("bad")))).toEqual(errExit("bad"));
    expect(await exitOf(run(Task.ok().map(thrower(BUG))))).toEqual(thrownExit());
    await cancelAt(
      3,
      run(Task.never()).finally(() => expect(vi.getTimerCount()).toBe(0)),
    );
    expect(log).toEqual(["1,2@2", "producer stopped@12"]);
  });

  it.each([
    [
      "cuts a batch between busy items that never let a timer run",
      10,
      10,
      [
        [0, 1, 2, 3],
        [4, 5],
      ],
    ],
    ["leaves that to a fake timer if only the date moves", 10, 0, [range(6)]],
    ["leaves that to a fake timer if only the other clock moves", 0, 10, [range(6)]],
  ])("%s", async (_, dateStep, clockStep, batches) => {
    let steps = 0;
    vi.spyOn(Date, "now").mockImplementation(() => steps * dateStep);
    vi.spyOn(performance, "now").mockImplementation(() => steps * clockStep);
    const busy = Stream.from(range(6)).map((n) => (steps++, n));
    expect(await arrayOf(busy.batch({ size: 9, ms: 20 }))).toEqual(okExit(batches));
  });
});

describe("Stream.merge", () => {
  it("gives the items as they come, and ends after the last stream", async () => {
    await exitOf(
      Stream.merge(new Set([ticking(10, ["a", "b"]), ticking(15, ["x", "y"])])).forEach(consume()),
    );
    expect(log).toEqual(["a@10", "x@15", "b@20", "y@30"]);
    expect(await arrayOf(Stream.merge([]))).toEqual(okExit([]));
  });

  it("takes turns among streams that are always ready", async () => {
    const endless = (name: string) =>
      Stream.gen(function* (emit) {
        for (;;) yield* emit(name);
      });
    const merged = Stream.merge([endless("a"), Stream.from("xxxx"), endless("b")]);
    const { value } = (await arrayOf(merged.take(6))) as { value: string[] };
    expect(["a", "b", "x"].filter((name) => value.includes(name))).toEqual(["a", "b", "x"]);
    expect(await arrayOf(Stream.merge([Stream.from("abc"), Stream.from("x")]))).toEqual(
      okExit(["a", "x", "b", "c"]),
    );
  });

  it("holds no item of its own", async () => {
    await cancelAt(
      5,
      Stream.merge([Stream.from(counting("a")), Stream.from(counting("b"))]).forEach(Task.never),
    );
    expect(log).toEqual(["pull a0", "closeda"]);
  });

  it("cancels the others at once on an Err, also while the next stage is busy", async () => {
    const merged = Stream.merge([ticking(1, [1, 2]), ticking(1, [], after(10, err("bad")))]);
    expect(await exitOf(merged.forEach(consume(50)).finally(note("ended")))).toEqual(errExit("bad"));
    expect(log).toEqual(["1@1", "producer stopped@15", "ended@51"]);
  });
});
