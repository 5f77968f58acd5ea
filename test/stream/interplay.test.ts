import { Channel, type Emit, err, ok, Stream, Task } from "tworail";
import { describe, expect, it } from "vitest";
import { reactive } from "vue";
import { errExit, exitOf, log, okExit, useFakeClock } from "../task/support.ts";
import { consume, counting, range, ticking } from "./support.ts";

useFakeClock();

describe("other releases and proxies", () => {
  it("reads a Stream of another release through its forEach", async () => {
    const inner = ticking(1, [1, 2], err("bad"));
    const foreign = {
      [Symbol.for("tworail.kind")]: "Stream",
      forEach: (f: Emit<number>) => inner.forEach(f),
    };
    expect(await exitOf(Stream.merge([foreign as never]).forEach(consume()))).toEqual(errExit("bad"));
    expect(log).toEqual(["1@1", "2@2"]);
  });

  it("works behind a reactive proxy", async () => {
    const state = reactive({ channel: new Channel<number>(1), stream: ticking(1, [1]), items: [3] });
    const merged = Stream.merge([
      state.stream.map((n) => n),
      Stream.from(state.channel as Channel<number>),
      Stream.from(state.items),
    ]);
    expect(await exitOf(state.channel.send(2).and(reactive(merged).take(3).toArray()))).toEqual(
      okExit([2, 3, 1]),
    );
  });
});

describe("a long chain of stages", () => {
  const lengthen = <T, E>(stream: Stream<T, E>) =>
    range(250).reduce((longer) => longer.map((item) => item), stream);

  it("takes an item only when it is asked for", async () => {
    await exitOf(lengthen(Stream.from(counting())).take(2).forEach(consume(10)));
    expect(log).toEqual(["pull 0", "0@0", "pull 1", "1@10", "closed"]);
  });

  it("keeps an Err behind the items", async () => {
    const merged = Stream.merge([lengthen(ticking(2, [1], err("bad"))), ticking(1, [0])]);
    expect([await exitOf(merged.forEach(consume(10))), log]).toEqual([errExit("bad"), ["0@1", "1@11"]]);
  });
});

describe("the stack of a failure", () => {
  const BLOCKS = /(?<=at (?:async )?)(produce|load|save|caller)\b/g;
  async function blocksIn(task: Task<unknown, unknown>) {
    const called = Task.gen(function* caller() {
      yield* task;
    });
    const exit = (await exitOf(called)) as { error?: Error; cause?: Error };
    return (exit.error ?? exit.cause)?.stack?.match(BLOCKS);
  }
  const fail = () => {
    throw new Error("bad");
  };
  const produce = Stream.gen(function* produce(emit: Emit<number>) {
    yield* emit(1);
    yield* Task.never();
  });
  const load = Task.fn(function* load(work: Task<unknown, unknown>) {
    yield* work;
  });

  it("goes through the stream to its callers", async () => {
    const throwing = function* () {
      yield fail();
    };
    expect(await blocksIn(produce.traverse(() => load(Task.try(fail))).toArray())).toEqual([
      "load",
      "caller",
    ]);
    expect(await blocksIn(produce.map(fail).toArray())).toEqual(["caller"]);
    expect(await blocksIn(Stream.try(throwing).toArray())).toEqual(["caller"]);
  });

  it("shows after a timeout the oldest running item, or else where items come from", async () => {
    const save = Task.fn(function* save() {
      yield* Task.never();
    });
    const second = Stream.from([Task.ok(), load(Task.never()), save()]).forEach((work) => work, {
      concurrency: 2,
    });
    const inner = produce.flatMap(() => Stream.from([1]).traverse(() => load(Task.never())));
    expect(await blocksIn(produce.forEach(save).timeout(5))).toEqual(["save", "caller"]);
    expect(await blocksIn(produce.forEach(ok).timeout(5))).toEqual(["produce", "caller"]);
    expect(await blocksIn(second.timeout(5))).toEqual(["load", "caller"]);
    expect(await blocksIn(inner.toArray().timeout(5))).toEqual(["load", "caller"]);
  });
});
