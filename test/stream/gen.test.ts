import { AsyncLocalStorage } from "node:async_hooks";
import { type Emit, err, ok, Stream, Task } from "tworail";
import { describe, expect, it } from "vitest";
import {
  after,
  cancelAt,
  cancelledExit,
  errExit,
  exitOf,
  log,
  mark,
  note,
  okExit,
  record,
  resource,
  timedOut,
  useFakeClock,
} from "../task/support.ts";
import { arrayOf, consume } from "./support.ts";

useFakeClock();

/** A Stream whose body runs one Task. */
const producing = (build: (emit: Emit<unknown>) => Task<unknown, unknown>) =>
  Stream.gen(function* (emit: Emit<unknown>) {
    yield* build(emit);
  });

describe("Stream.gen", () => {
  it("waits at an emit until the item is taken, not finished, and is a scope", async () => {
    const stream = producing((emit) =>
      resource("r").and(emit(1)).tap(note("sent")).and(emit(2)).tap(note("sent")),
    );
    await exitOf(stream.forEach(consume(10)));
    expect(log).toEqual(["1@0", "sent@0", "2@10", "sent@10", "release r@10"]);
  });

  it("ends with the body's Err, and ignores its value", async () => {
    expect(await arrayOf(producing((emit) => emit(1).and(err("bad"))))).toEqual(errExit("bad"));
    const stream = Stream.gen(function* () {
      return ok("ignored");
    });
    expect(await exitOf(stream.forEach(ok))).toEqual(okExit());
  });

  it("runs the body with self as its this", async () => {
    const stream = Stream.gen({ name: "Ada" }, function* (emit: Emit<string>) {
      yield* emit(this.name);
    });
    expect(await arrayOf(stream)).toEqual(okExit(["Ada"]));
  });

  it("stops at the emit of the last item that take wants, and cannot recover", async () => {
    await arrayOf(
      producing((emit) =>
        emit(1)
          .orElse(() => mark("recovered"))
          .and(mark("next page")),
      ).take(1),
    );
    expect(log).toEqual([]);
  });

  it("delivers the emits of concurrent work in the order of their arrival", async () => {
    await exitOf(producing((emit) => Task.traverse([1, 2, 3], emit)).forEach(consume(10)));
    expect(log).toEqual(["1@0", "2@10", "3@20"]);
  });

  it("delivers an emit from a cleanup, ahead of the Err", async () => {
    const stream = producing((emit) => Task.defer(() => emit("footer")).and(err("bad")));
    expect([await exitOf(stream.forEach(consume())), log]).toEqual([errExit("bad"), ["footer@0"]]);
  });

  it("delivers an emit from another run, also one that the body did not wait for", async () => {
    const stream = producing((emit) => Task.try(() => delayed(emit)));
    const delayed = async (emit: Emit<unknown>) => {
      await Task.sleep(1).and(emit(1)).run();
      emit(2).tap(note("sent")).start();
    };
    expect([await exitOf(stream.forEach(consume(10))), log]).toEqual([okExit(), ["1@1", "2@11", "sent@11"]]);
  });
});

describe("stages are apart", () => {
  it("keeps the consumer out of the producer's timeout and shield", async () => {
    expect(await exitOf(producing((emit) => emit(1).timeout(5)).forEach(consume(10)))).toEqual(okExit());
    await cancelAt(
      5,
      producing((emit) => emit(2).shield()).forEach(() => Task.never().onCancel(note("stopped"))),
    );
    expect(log).toEqual(["1@0", "stopped@15"]);
  });

  it("keeps the consumer's Err out of the producer's retry", async () => {
    const stream = producing((emit) => mark("attempt").and(emit(1)).retry({ times: 3 }));
    expect([await exitOf(stream.forEach(() => err("bad"))), log]).toEqual([errExit("bad"), ["attempt@0"]]);
  });

  it("keeps the consumer out of the producer's provide, and both in the run's", async () => {
    const storage = new AsyncLocalStorage<string>();
    const see = () => ok(storage.getStore()).tap(record);
    const stream = producing((emit) => after(1, emit(1)).tap(see).provide(storage, "producer").tap(see));
    await exitOf(stream.forEach(see).provide(storage, "run"));
    expect(log).toEqual(["run", "producer", "run"]);
  });
});

describe("a cancelled emit", () => {
  it("has delivered nothing when it times out", async () => {
    const stream = producing((emit) => emit(1).and(emit(2).timeout(5).tapErr(record).or(emit(3))));
    await exitOf(stream.forEach(consume(10)));
    expect(log).toEqual(["1@0", timedOut(5), "3@10"]);
  });

  it("has delivered nothing when it loses a race, however much room the next stage has", async () => {
    const stream = producing((emit) => Task.race([emit(1), emit(2), emit(3)]).and(emit(4)));
    expect(await arrayOf(stream)).toEqual(okExit([1, 4]));
  });

  it("does not end Ok under a timeout when the stream stops in the same moment", async () => {
    const stream = producing((emit) => emit(1).and(emit(2).finally((exit) => record(exit.kind))));
    await exitOf(stream.forEach(Task.never).timeout(5));
    expect(log).toEqual(["cancelled"]);
  });
});

describe("a shielded emit", () => {
  it("drops its item and returns once nothing will take it", async () => {
    const stream = producing((emit) =>
      Task.forEach([1, 2, 3], (n) => emit(n).tap(note(`sent ${n}`))).shield(),
    );
    expect(await cancelAt(5, stream.forEach(consume(10)))).toEqual(cancelledExit());
    expect(log).toEqual(["1@0", "sent 1@0", "sent 2@5", "sent 3@5"]);
  });

  it("does so in a cleanup after take", async () => {
    const stream = producing((emit) => Task.defer(() => after(1, emit("footer"))).and(emit(1)));
    expect(await arrayOf(stream.take(1))).toEqual(okExit([1]));
  });
});
