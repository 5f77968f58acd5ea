import { ok, Semaphore, Task } from "tworail";
import { describe, expect, it } from "vitest";
import {
  after,
  blockOf,
  cancelAt,
  exitOf,
  job,
  log,
  mark,
  note,
  okExit,
  resource,
  useFakeClock,
} from "./support.ts";

useFakeClock();

const held = resource("r").and(Task.sleep(10));

describe("the scope of a resource", () => {
  it.each<[string, Task<unknown, unknown>]>([
    ["a Task.gen block", blockOf(held)],
    [
      "a Task.fn block",
      Task.fn(function* () {
        yield* held;
      })(),
    ],
    [
      "a block that returns the Task",
      Task.gen(function* () {
        return held;
      }),
    ],
    ["an item of traverse", Task.traverse([1], () => held)],
    ["an item of forEach", Task.forEach([1], () => held)],
    ["a forked child", held.fork().andThen((child) => child.join())],
    ["a cleanup of finally", Task.ok().finally(() => held)],
    ["a deferred cleanup", blockOf(Task.defer(() => held))],
  ])("ends with %s", async (_name, scope) => {
    await exitOf(blockOf(scope, mark("next"), Task.sleep(5)));
    expect(log).toEqual(["release r@10", "next@10"]);
  });

  it.each<[string, Task<unknown, unknown>]>([
    ["a plain function", Task.from(() => held)],
    ["Task.all", Task.all([held])],
    ["Task.allSettled", Task.allSettled([held])],
    ["Task.validate", Task.validate([held])],
    ["Task.race", Task.race([held])],
    ["the winner of a race", Task.race([held, Task.never()])],
    ["Task.any", Task.any([held])],
    ["timeout", held.timeout(100)],
    ["retry", held.retry({ times: 1 })],
    ["shield", held.shield()],
    ["abandonable", held.abandonable()],
    ["tap", Task.ok().tap(() => held)],
    ["a Semaphore", new Semaphore(1).guard(held)],
  ])("reaches past %s, to the block or else the run", async (_name, through) => {
    await exitOf(blockOf(through, mark("next"), Task.sleep(5)));
    await exitOf(through.and(mark("next")).and(Task.sleep(5)));
    expect(log).toEqual(["next@10", "release r@15", "next@25", "release r@30"]);
  });

  it("is the enclosing one again after an inner scope", async () => {
    await exitOf(blockOf(blockOf(resource("inner")), resource("outer"), Task.sleep(5)).and(Task.sleep(5)));
    expect(log).toEqual(["release inner@0", "release outer@5"]);
  });

  it("is each item's own, and is closed before its slot is reused", async () => {
    const item = (name: string) => mark(name).and(Task.defer(() => after(5, mark(`release ${name}`))));
    await exitOf(Task.forEach(["a", "b"], item));
    expect(log).toEqual(["a@0", "release a@5", "b@5", "release b@10"]);
  });

  it("is the run's when it is first needed inside a shield, a timeout or a retry", async () => {
    const first = resource("r").shield().timeout(5).retry({ times: 1 });
    await cancelAt(20, first.and(job("child", 100).fork()).and(Task.never()));
    expect(log).toEqual(["child@0", "child stopped@25", "release r@25"]);
  });
});

describe("the end of a scope", () => {
  it("cancels and awaits all its children, and then runs its cleanups", async () => {
    const slow = Task.never().onCancel(() => after(8, mark("slow stopped")));
    await exitOf(
      blockOf(resource("a"), slow.fork(), job("quick", 100).fork(), resource("b")).finally(note("end")),
    );
    expect(log).toEqual([
      "quick@0",
      "quick stopped@5",
      "slow stopped@8",
      "release b@8",
      "release a@8",
      "end@8",
    ]);
  });

  it("keeps the value of the body", async () => {
    expect(await exitOf(Task.never().fork().and(resource("r")).and(ok(1)))).toEqual(okExit(1));
  });

  it("cancels a child that a cleanup forked when that cleanup ends", async () => {
    await exitOf(
      blockOf(
        resource("a"),
        Task.defer(() => job("child", 100).fork()),
      ),
    );
    expect(log).toEqual(["child@0", "child stopped@5", "release a@5"]);
  });
});
