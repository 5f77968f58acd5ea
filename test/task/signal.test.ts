import { Task } from "tworail";
import { describe, expect, it } from "vitest";
import {
  abortError,
  after,
  blockOf,
  cancelAt,
  cancelledExit,
  crash,
  exitOf,
  log,
  note,
  STOP,
  timedOut,
  useFakeClock,
} from "./support.ts";

useFakeClock();

/** Asks for a signal, and logs when and why it aborts. */
const watch = (name: string) =>
  Task.signal().tap((signal) =>
    signal.addEventListener("abort", () => log.push(`${name}@${performance.now()}`, signal.reason)),
  );

describe("Task.signal", () => {
  it("aborts with the reason when a later step of the scope is cancelled, before cleanup", async () => {
    await cancelAt(
      15,
      blockOf(watch("a"), Task.sleep(10), watch("b"), Task.never().finally(note("cleanup"))),
    );
    expect(log).toEqual(["a@15", STOP, "b@15", STOP, "cleanup@15"]);
  });

  it("does not abort when its scope ends in an Ok, an Err or a defect", async () => {
    for (const end of [Task.ok(), Task.err("bad"), crash()]) await exitOf(blockOf(watch("a"), end));
    expect(log).toEqual([]);
  });

  it.each([
    ["block", blockOf(watch("inner"))],
    ["item", Task.forEach([1], () => watch("inner"))],
    ["fork", watch("inner").fork()],
    ["cleanup", Task.ok().finally(() => watch("inner"))],
  ])("does not abort after the %s that asked has ended", async (_name, inner: Task<unknown, unknown>) => {
    await cancelAt(1, blockOf(watch("outer"), inner, Task.never()));
    expect(log).toEqual(["outer@1", STOP]);
  });

  it("does not abort for an ended item when a later item is cancelled", async () => {
    await cancelAt(
      15,
      Task.forEach(["a", "b"], (name) => watch(name).and(Task.sleep(10))),
    );
    expect(log).toEqual(["b@15", STOP]);
  });

  it.each([
    ["a member of Task.all", Task.all([watch("a")])],
    ["abandonable work", watch("a").abandonable()],
    ["an attempt", watch("a").retry({ times: 1 })],
    ["timed work", watch("a").timeout(100)],
  ])("outlasts %s, which is no scope", async (_name, asker: Task<unknown, unknown>) => {
    await cancelAt(1, blockOf(asker, Task.never()));
    expect(log).toEqual(["a@1", STOP]);
  });

  it("aborts for a timeout around the code that asked, and not for one beside it", async () => {
    await exitOf(blockOf(watch("outside"), watch("inside").and(Task.never()).timeout(5)));
    expect(log).toEqual(["inside@5", timedOut(5)]);
  });

  it("aborts for the loser of a race alone", async () => {
    await exitOf(Task.race([watch("loser").and(Task.never()), watch("winner").and(Task.sleep(5))]));
    expect(log).toEqual(["loser@5", abortError()]);
  });

  it("aborts when a fork's defect cancels the body", async () => {
    await exitOf(blockOf(watch("outer"), blockOf(watch("body"), after(5, crash()).fork(), Task.never())));
    expect(log).toEqual(["body@5", abortError()]);
  });

  it("does not abort while a shield holds the cancellation back", async () => {
    await cancelAt(1, blockOf(watch("outside"), blockOf(watch("inside"), Task.sleep(10)).shield()));
    expect(log).toEqual(["outside@10", STOP]);
  });

  it("does not make a step waited for", async () => {
    const task = Task.signal().andThen((signal) => Task.try(() => new Promise(() => signal.aborted)));
    expect(await cancelAt(1, task)).toEqual(cancelledExit());
  });
});
