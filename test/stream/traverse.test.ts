import { err, ok, Stream, Task } from "tworail";
import { describe, expect, it } from "vitest";
import {
  after,
  BUG,
  cancelAt,
  errExit,
  exitOf,
  job,
  log,
  note,
  okExit,
  record,
  resource,
  thrownExit,
  useFakeClock,
} from "../task/support.ts";
import { arrayOf, consume, counting, range, ticking } from "./support.ts";

useFakeClock();

/** Logs its start, and gives its index after that many milliseconds. */
const wait = (ms: number, index: number) => job(`start ${index}`, ms, ok(index));

describe("traverse", () => {
  it("takes a Task, a Result or a promise of a Result, and numbers the items", async () => {
    const works = [Task.ok("a"), ok("b"), Promise.resolve(ok("c"))];
    expect(await arrayOf(Stream.from("xyz").traverse((_, index) => works[index] ?? ok("")))).toEqual(
      okExit(["a", "b", "c"]),
    );
    expect(await arrayOf(Stream.from([1]).traverse(() => Promise.reject(BUG)))).toEqual(thrownExit());
  });

  it("runs one item at a time by default, beside the next stage", async () => {
    await exitOf(Stream.from([10, 10, 10]).traverse(wait).forEach(consume(50)));
    expect(log).toEqual(["start 0@0", "0@10", "start 1@10", "1@60", "start 2@60", "2@110"]);
  });

  it("keeps order, so by default a slow item holds up the rest", async () => {
    await exitOf(Stream.from([30, 10, 10]).traverse(wait, { concurrency: 2 }).forEach(consume()));
    expect(log.toSorted()).toEqual(["0@30", "1@30", "2@40", "start 0@0", "start 1@0", "start 2@30"]);
  });

  it("goes on past a slow item as far as its window", async () => {
    await exitOf(Stream.from([50, 10, 10, 10, 10]).traverse(wait, { concurrency: 2, window: 4 }).toArray());
    expect(log).toEqual(["start 0@0", "start 1@0", "start 2@10", "start 3@20", "start 4@50"]);
  });

  it("passes values on as they finish when order does not matter", async () => {
    const stream = Stream.from([35, 10, 10, 10]).traverse(wait, { concurrency: 2, ordered: false });
    expect(await arrayOf(stream)).toEqual(okExit([1, 2, 3, 0]));
  });

  it.each([true, false])("holds no more than its window, even a small one (ordered: %s)", async (ordered) => {
    const stream = Stream.from(counting()).traverse((n) => after(1, ok(n)), {
      concurrency: 3,
      window: 2,
      ordered,
    });
    await cancelAt(50, stream.forEach(Task.never));
    expect(log).toEqual(["pull 0", "pull 1", "pull 2", "closed"]);
  });

  it("lets take end an endless source, though nothing bounds it", async () => {
    expect(await arrayOf(Stream.from(counting()).traverse(ok, { concurrency: Infinity }).take(2))).toEqual(
      okExit([0, 1]),
    );
  });

  it("gives each item a scope", async () => {
    await exitOf(Stream.from(["a", "b"]).traverse(resource).forEach(consume()));
    expect(log).toEqual(["release a@0", "a@0", "release b@0", "b@0"]);
  });

  it("lets an item reach its first wait, inside a group too, before the next begins", async () => {
    const both = (n: number) => Task.all([job(`a${n}`, 1), job(`b${n}`, 1)]);
    await arrayOf(Stream.from([0, 1]).traverse(both, { concurrency: 2 }));
    expect(log).toEqual(["a0@0", "b0@0", "a1@0", "b1@0"]);
  });

  it("finishes its running items ahead of an earlier stage's Err", async () => {
    const stream = ticking(1, [20, 10], err("bad")).traverse(wait, { concurrency: 3 });
    expect(await exitOf(stream.forEach(consume()))).toEqual(errExit("bad"));
    expect(log).toEqual(["start 0@1", "start 1@2", "0@21", "1@21"]);
  });

  it.each([
    [true, ["a@1", "c stopped@15", "b@51"]],
    [false, ["a@1", "c stopped@15", "b@51", "d@101"]],
  ])(
    "on its own Err cancels its other work at once, and passes on what finished ahead (ordered: %s)",
    async (ordered, expected) => {
      const works = [
        after(1, ok("a")),
        after(2, ok("b")),
        job("c", 99),
        after(3, ok("d")),
        after(10, err("bad")),
      ];
      const stream = Stream.from(works).traverse((work) => work, { concurrency: 5, ordered });
      expect(await exitOf(stream.forEach(consume(50)))).toEqual(errExit("bad"));
      expect(log).toEqual(["c@0", ...expected]);
    },
  );

  it("prefers its own Err to one that was waiting behind its items", async () => {
    const stream = ticking(1, [1], err("earlier stage")).traverse(() => after(10, err("own")));
    expect(await arrayOf(stream)).toEqual(errExit("own"));
  });
});

describe("forEach", () => {
  it("runs up to concurrency items, whichever is slow, and ends after the last", async () => {
    const run = Stream.from([35, 10, 10]).forEach(wait, { concurrency: 2 });
    expect(await exitOf(run.tap(note("ended")))).toEqual(okExit());
    expect(log).toEqual(["start 0@0", "start 1@0", "start 2@10", "ended@35"]);
  });

  it("starts nothing after an Err, and ends after the cleanup of its other items", async () => {
    const works = [job("a", 99), after(10, err("bad")), job("c", 1)];
    const run = Stream.from(works).forEach((work) => work, { concurrency: 2 });
    expect(await exitOf(run.finally(note("ended")))).toEqual(errExit("bad"));
    expect(log).toEqual(["a@0", "a stopped@15", "ended@15"]);
  });

  it("begins at once, and ends at once if nothing waits", () => {
    Stream.from(range(2))
      .forEach((n) => ok(n).tap(record))
      .tap(note("ended"))
      .start();
    expect(log).toEqual([0, 1, "ended@0"]);
  });
});
