import { EventEmitter } from "node:events";
import { Readable } from "node:stream";
import { Channel, ok, type StepContext, Stream, Task, Thrown } from "tworail";
import { describe, expect, it } from "vitest";
import {
  abortError,
  advance,
  begin,
  BUG,
  cancelAt,
  cancelledExit,
  delay,
  errExit,
  exitOf,
  failuresOf,
  log,
  note,
  okExit,
  OTHER_BUG,
  record,
  selfCancelled,
  STOP,
  thrower,
  thrownExit,
  unhandledDuring,
  useFakeClock,
} from "../task/support.ts";
import { arrayOf, consume, counting, iteratorOf } from "./support.ts";

useFakeClock();

const item = () => Promise.resolve({ done: false, value: 1 });
const pending = () => new Promise<never>(() => undefined);
const closing = () =>
  delay(5)
    .then(note("closed"))
    .then(() => ({ done: true as const, value: undefined }));

function* failing() {
  yield 1;
  throw BUG;
}
async function* failingLater() {
  await delay(1);
  yield* failing();
}

describe("Stream.from", () => {
  it.each([
    ["an array", [1, 2]],
    ["a Set", new Set([1, 2])],
    ["a function", () => [1, 2]],
    ["an async function", async () => new Set([1, 2])],
    [
      "an async generator function",
      async function* () {
        yield* [1, 2];
      },
    ],
    ["a function that gives a Node stream", () => Readable.from([1, 2])],
    ["a source that is also thenable", () => Object.assign(new Set([1, 2]), { then: thrower(BUG) })],
  ])("reads %s afresh at each run", async (_, source) => {
    const stream = Stream.from(source as number[]);
    expect([await stream.toArray().run(), await stream.toArray().run()]).toEqual([ok([1, 2]), ok([1, 2])]);
  });

  it("keeps every kind of item as it is", async () => {
    const items = [undefined, null, NaN, [1], Promise.resolve(1), ok(1), Task.ok(1), Stream.from([1])];
    const stream = Stream.from(items)
      .traverse(ok)
      .batch({ size: 3 })
      .flatMap((batch) => batch);
    const { value } = (await arrayOf(stream)) as { value: unknown[] };
    expect(items.map((given, index) => Object.is(given, value[index]))).toEqual(items.map(() => true));
  });

  it("pulls an item only when the next stage has room, and closes the source after an early end", async () => {
    await exitOf(Stream.from(counting()).take(2).forEach(consume(10)));
    expect(log).toEqual(["pull 0", "0@0", "pull 1", "1@10", "closed"]);
  });

  it("makes a throw from the source or the function a defect", async () => {
    const sources = [
      failing(),
      failingLater(),
      thrower(BUG),
      () => Promise.reject(BUG),
      { [Symbol.iterator]: thrower(BUG) },
    ];
    for (const source of sources) expect(await arrayOf(Stream.from<number>(source))).toEqual(thrownExit());
  });

  it("waits for the closing of a source", async () => {
    const stream = Stream.from(iteratorOf({ next: item, return: closing })).take(1);
    await exitOf(stream.toArray().tap(note("ended")));
    expect(log).toEqual(["closed@5", "ended@5"]);
  });

  it("closes a source whose pull is pending, and does not wait for that", async () => {
    const stream = Stream.from(iteratorOf({ next: pending, return: closing }));
    await cancelAt(1, stream.toArray().finally(note("ended")));
    expect(log).toEqual(["ended@1", "closed@6"]);
  });

  it("does not close a source that has ended", async () => {
    await arrayOf(Stream.from(iteratorOf({ next: async () => ({ done: true, value: 0 }), return: closing })));
    expect(log).toEqual([]);
  });

  it("makes a failure to close a defect", async () => {
    for (const cause of [BUG, undefined]) {
      const source = iteratorOf({ next: item, return: () => Promise.reject(cause) });
      for (const stream of [Stream.from(source), Stream.from(() => source)])
        expect(await arrayOf(stream.take(1))).toEqual({ kind: "thrown", cause });
    }
  });

  it("drops the rejection of a pull that a cancellation left behind, but not a throw", async () => {
    const rejecting = (cancel: () => void) =>
      Stream.from(iteratorOf({ next: () => (cancel(), Promise.reject(BUG)) }));
    const throwing = (cancel: () => void) =>
      Stream.from(iteratorOf({ next: () => (cancel(), thrower(BUG)()) }));
    expect(await selfCancelled((cancel) => rejecting(cancel).toArray())).toEqual(cancelledExit());
    expect(failuresOf(await selfCancelled((cancel) => throwing(cancel).toArray()))).toEqual([STOP, BUG]);
  });

  it("pulls an async source only once while that pull is pending", async () => {
    const slow = Stream.from(iteratorOf({ next: () => (record("pull"), pending()) }));
    await cancelAt(5, slow.forEach(ok, { concurrency: 3 }));
    expect(log).toEqual(["pull"]);
  });

  it("hears the error of a Node stream whose turn in a merge has not come", async () => {
    const broken = new Readable({ read: () => undefined });
    const run = Stream.merge([Stream.from([1]), Stream.from(broken)])
      .forEach(Task.never)
      .start();
    broken.destroy(BUG);
    expect(await run.exit).toEqual(thrownExit());
  });
});

describe("the signal of a function that makes a source", () => {
  const watching =
    <S>(make: () => S) =>
    ({ signal }: StepContext) => {
      signal.addEventListener("abort", () => record(signal.reason));
      return make();
    };

  it("aborts on a cancellation and on an early end", async () => {
    await cancelAt(5, Stream.from(watching(() => [1, 2])).forEach(Task.never));
    await arrayOf(Stream.from(watching(() => [1, 2])).take(1));
    expect(log).toEqual([STOP, abortError()]);
  });

  it("does not abort once the source has ended or the function has failed", async () => {
    await cancelAt(5, Stream.from(watching(() => [1])).forEach(Task.never, { concurrency: 2 }));
    await arrayOf(Stream.try(watching(thrower(BUG))));
    expect(log).toEqual([]);
  });

  it("may stop the source in such a way that closing it rejects", async () => {
    const aborted = Object.assign(new Error("Aborted"), { name: "AbortError" });
    for (const cause of [STOP, aborted]) {
      const stream = Stream.from(
        watching(() => iteratorOf({ next: item, return: () => Promise.reject(cause) })),
      );
      expect(await cancelAt(5, stream.forEach(Task.never))).toEqual(cancelledExit());
    }
  });

  it("makes the run wait for the function, and for the closing of its late source", async () => {
    const late = watching(() => delay(10).then(() => iteratorOf({ next: thrower(BUG), return: closing })));
    expect(await cancelAt(1, Stream.from(late).toArray().finally(note("ended")))).toEqual(cancelledExit());
    expect(log).toEqual([STOP, "closed@15", "ended@15"]);
  });

  it("if unread, lets the run leave the function behind, whose late source is still closed", async () => {
    const late = () => delay(10).then(() => iteratorOf({ next: thrower(BUG), return: closing }));
    await cancelAt(1, Stream.from(late).toArray().finally(note("ended")));
    expect(log).toEqual(["ended@1", "closed@15"]);
  });

  it("drops what goes wrong with a late source, and leaves a late Channel open", async () => {
    const emitter = Object.assign(new EventEmitter(), {
      pipe: {},
      ...iteratorOf({ next: item, return: thrower(BUG) }),
    });
    const channel = new Channel<number>(1);
    const unhandled = await unhandledDuring(async () => {
      for (const source of [emitter, channel])
        await cancelAt(1, Stream.from(() => delay(10).then(() => source)).toArray());
    });
    expect([unhandled, emitter.emit("error", BUG), channel.trySend(1)]).toEqual([[], true, true]);
  });

  it("closes a source once, and no Channel, when the function itself cancels the run", async () => {
    for (const source of [iteratorOf({ next: item, return: closing }), new Channel<unknown>(1)]) {
      const exit = await selfCancelled((cancel) => Stream.from<unknown>(() => (cancel(), source)).toArray());
      expect(exit).toEqual(cancelledExit());
    }
    expect(log).toEqual(["closed@5"]);
  });
});

describe("Stream.try", () => {
  const unreadable = Object.defineProperty([], 0, { get: thrower(BUG) });

  it.each([
    ["the function", thrower(BUG), []],
    ["its promise", () => Promise.reject(BUG), []],
    ["the opening of the source", () => ({ [Symbol.iterator]: thrower(BUG) }), []],
    ["an array", () => unreadable, []],
    ["an iterator", failing, [1]],
    ["an async iterator", failingLater, [1]],
  ])("turns a throw from %s into an Err, behind the items before it", async (_, f, items) => {
    const stream = Stream.try<number, { cause: unknown }>(f, (cause) => ({ cause }));
    expect(await exitOf(stream.forEach((n) => ok(n).tap(record)))).toEqual(errExit({ cause: BUG }));
    expect(log).toEqual(items);
  });

  it("gives a Thrown by default, also for a TypeError", async () => {
    const cause = new TypeError("terminated");
    const exit = await arrayOf(Stream.try(() => iteratorOf({ next: thrower(cause) })));
    expect(exit).toEqual(errExit(new Thrown({ cause })));
  });

  it("makes a throw from onThrow or from a later stage a defect", async () => {
    expect(await arrayOf(Stream.try(failingLater, thrower(OTHER_BUG)))).toEqual(thrownExit(OTHER_BUG));
    expect(await arrayOf(Stream.try(() => [1]).map(thrower(BUG)))).toEqual(thrownExit());
  });

  it("does not call onThrow after a cancellation", async () => {
    const source = (cancel: () => void) => iteratorOf({ next: () => (cancel(), thrower(BUG)()) });
    const exit = await selfCancelled((cancel) => Stream.try(() => source(cancel), record).toArray());
    expect([exit, log]).toEqual([cancelledExit(), []]);
  });
});

describe("a Channel as a source", () => {
  it("is read until it is closed", async () => {
    const channel = new Channel<number>(2);
    channel.trySend(1);
    const run = begin(Stream.from(channel).forEach(consume()));
    await advance(5);
    channel.trySend(2);
    channel.close();
    expect([await run.finish(), log]).toEqual([okExit(), ["1@0", "2@5"]]);
  });

  it("keeps the items that the stream did not ask for, and stays open", async () => {
    const channel = new Channel<number>(4);
    for (const n of [1, 2, 3]) channel.trySend(n);
    expect(await arrayOf(Stream.from(channel).take(2))).toEqual(okExit([1, 2]));
    expect([channel.size, channel.trySend(4)]).toEqual([1, true]);
  });

  it("loses nothing to a stream that is cancelled while it waits", async () => {
    const channel = new Channel<number>(1);
    const run = begin(Stream.from(channel).forEach(consume(), { concurrency: 2 }));
    channel.trySend(1);
    run.cancel();
    expect([await run.finish(), channel.size, log]).toEqual([cancelledExit(), 1, []]);
  });

  it("gives each item to one of the streams that read it", async () => {
    const channel = new Channel<number>(4);
    const reader = Stream.from(channel)
      .traverse((n) => Task.sleep(1).and(ok(n)))
      .toArray();
    const run = begin(Task.all([reader, reader]));
    for (const n of [1, 2, 3, 4]) channel.trySend(n);
    channel.close();
    expect(await run.finish()).toEqual(
      okExit([
        [1, 3],
        [2, 4],
      ]),
    );
  });
});
