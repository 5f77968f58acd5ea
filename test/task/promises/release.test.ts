import { err, ok, Task } from "tworail";
import { describe, expect, it } from "vitest";
import {
  after,
  blockOf,
  BUG,
  cancelAt,
  cancelledExit,
  crash,
  errExit,
  exitOf,
  log,
  mark,
  note,
  record,
  resource,
  selfCancelled,
  thrower,
  thrownExit,
  useFakeClock,
  waitedFor,
} from "../support.ts";
import { callbacks } from "./callbacks.ts";

useFakeClock();

/** Takes 10 ms to acquire and 10 ms to release. */
const slow = (name: string) =>
  Task.use(after(10, ok(name)).tap(record), () => Task.sleep(10).tap(() => record(`-${name}`)));

describe("what was acquired is released once, in reverse order", () => {
  it.each<[string, Task<unknown, unknown>]>([
    ["an Ok", Task.ok()],
    ["an Err", Task.err("bad")],
    ["a defect", crash()],
  ])("after %s, and before the result is delivered", async (_name, end) => {
    await exitOf(blockOf(slow("a"), slow("b"), end).finally(note("end")));
    expect(log).toEqual(["a", "b", "-b", "-a", "end@40"]);
  });

  it.each([0, 5, 10, 15, 20, 25, 30, 35, 40, 45])("when a cancellation lands at %i ms", async (ms) => {
    expect(await cancelAt(ms, blockOf(slow("a"), slow("b"), Task.sleep(10)))).toEqual(cancelledExit());
    expect(log).toEqual(ms < 10 ? ["a", "-a"] : ["a", "b", "-b", "-a"]);
  });

  it.each(callbacks)("when %s cancels its own run", async (_name, calling) => {
    expect(await selfCancelled((cancel) => blockOf(slow("a"), calling(cancel), slow("b")))).toEqual(
      cancelledExit(),
    );
    expect(log).toEqual(["a", "-a"]);
  });

  it("when acquire or release cancels its own run", async () => {
    await selfCancelled((cancel) =>
      Task.use(
        Task.try(() => (cancel(), "a")),
        record,
      ),
    );
    await selfCancelled((cancel) => slow("b").and(Task.defer(() => (cancel(), after(1, mark("whole"))))));
    expect(log).toEqual(["a", "b", "whole@11", "-b"]);
  });

  it("when a timeout passes during the acquisition", async () => {
    await exitOf(blockOf(slow("a").timeout(5)));
    expect(log).toEqual(["a", "-a"]);
  });

  it("when another release throws", async () => {
    expect(await exitOf(blockOf(slow("a"), Task.defer(thrower(BUG)), slow("b")))).toEqual(thrownExit());
    expect(log).toEqual(["a", "b", "-b", "-a"]);
  });

  it("by the time of acquisition, among concurrent members and their retries", async () => {
    const retried = resource("a")
      .and(after(20, resource("c")))
      .retry({ times: 1 });
    await exitOf(Task.all([after(30, resource("d")), retried, after(10, resource("b"))]));
    expect(log).toEqual(["d", "c", "b", "a"].map((name) => `release ${name}@30`));
  });

  it("also by a member that was acquiring when its group failed", async () => {
    expect([await exitOf(Task.all([slow("a"), after(1, err("bad"))])), log]).toEqual([
      errExit("bad"),
      ["a", "-a"],
    ]);
  });

  it("with a step's signal that the cancellation does not abort", async () => {
    await cancelAt(
      1,
      Task.use(waitedFor(10, note("acquired")), () => waitedFor(10, note("released")).orThrow()),
    );
    expect(log).toEqual(["acquired@10", "released@20"]);
  });
});

describe("what was not acquired", () => {
  it("is not released", async () => {
    expect(await exitOf(Task.use(err("bad"), record))).toEqual(errExit("bad"));
    expect(await exitOf(Task.use(crash(), record))).toEqual(thrownExit());
    expect(await cancelAt(1, Task.use(after(5, err("bad")), record))).toEqual(cancelledExit());
    expect(log).toEqual([]);
  });
});
