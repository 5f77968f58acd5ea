import { inspect } from "node:util";
import { err, ok, Task } from "tworail";
import { describe, expect, it } from "vitest";
import {
  after,
  blockOf,
  BUG,
  cancelAt,
  crash,
  exitOf,
  failuresOf,
  log,
  OTHER_BUG,
  record,
  selfCancelled,
  STOP,
  thrower,
  thrownExit,
  timedOut,
  useFakeClock,
} from "../support.ts";

useFakeClock();

const lateCrash = (ms: number, cause: unknown) => after(ms, crash(cause)).shield();
const badLoser = Task.never().onCancel(thrower(BUG));

function revoked() {
  const { proxy, revoke } = Proxy.revocable({}, {});
  revoke();
  return proxy;
}

describe("a lone defect", () => {
  it.each<[string, unknown]>([
    ["an Error", BUG],
    ["undefined", undefined],
    ["null", null],
    ["NaN", NaN],
    ["an Err", err("bad")],
    ["an AggregateError", new AggregateError([BUG])],
    ["a revoked proxy", revoked()],
  ])("is the very value thrown when that is %s, and stays whole beside another", async (_name, cause) => {
    const deep = Task.all([blockOf(Task.ok().map(thrower(cause)).timeout(5).fork()).finally(() => 0)]);
    const exit = await exitOf(deep);
    expect(exit?.kind === "thrown" && Object.is(exit.cause, cause)).toBe(true);
    const failures = failuresOf(await exitOf(deep.finally(thrower(OTHER_BUG))));
    expect([failures.length, Object.is(failures[0], cause), failures[1]]).toEqual([2, true, OTHER_BUG]);
  });

  it.each<[string, Task<unknown, unknown>]>([
    ["finally", Task.ok().finally(thrower(BUG))],
    ["a deferred cleanup", Task.defer(thrower(BUG))],
    ["the stop of fromCallback", Task.fromCallback((done) => (done(ok()), thrower(BUG)))],
    ["the loser of a race", Task.race([badLoser, Task.sleep(1)])],
    ["the loser of Task.any", Task.any([badLoser, Task.sleep(1)])],
    ["a fork that the scope's end cancels", blockOf(badLoser.fork())],
  ])("beats an Ok when it comes from %s", async (_name, task) => {
    expect(await exitOf(task)).toEqual(thrownExit());
  });
});

describe("a defect on top of a failure gives one flat AggregateError", () => {
  it.each<[string, Task<unknown, unknown>, unknown[]]>([
    ["an Err", Task.err("bad").finally(thrower(BUG)), ["bad", BUG]],
    ["an undefined Err", Task.err(undefined).finally(thrower(BUG)), [undefined, BUG]],
    ["a defect", crash().finally(thrower(OTHER_BUG)), [BUG, OTHER_BUG]],
    ["the same value, thrown again", crash().finally(thrower(BUG)), [BUG, BUG]],
    ["a timeout", badLoser.timeout(5), [timedOut(5), BUG]],
    ["a member's Err", Task.all([badLoser, after(1, err("bad"))]), ["bad", BUG]],
    ["a body's Err", blockOf(badLoser.fork(), Task.err("bad")), ["bad", BUG]],
    ["a fork's defect", blockOf(after(1, crash(OTHER_BUG)).fork(), badLoser), [OTHER_BUG, BUG]],
    [
      "members' defects, in order of time",
      Task.all([lateCrash(3, 3), lateCrash(1, 1), lateCrash(2, 2)]),
      [1, 2, 3],
    ],
    [
      "forks' defects, in order of time",
      blockOf(lateCrash(2, 2).fork(), lateCrash(1, 1).fork(), Task.never()),
      [1, 2],
    ],
    [
      "failures at several levels",
      blockOf(
        Task.defer(thrower(4)),
        blockOf(
          Task.defer(() => crash(2).finally(thrower(3))),
          Task.err(0).finally(thrower(1)),
        ),
      ),
      [0, 1, 2, 3, 4],
    ],
  ])("after %s", async (_name, task, failures) => {
    expect(failuresOf(await exitOf(task))).toEqual(failures);
  });

  it("after a cancellation, whose reason is listed once", async () => {
    const task = blockOf(
      Task.all([badLoser, lateCrash(5, 1)])
        .finally(thrower(2))
        .fork(),
      lateCrash(9, 3),
    ).finally(thrower(4));
    const failures = failuresOf(await cancelAt(1, task));
    expect(failures[0]).toBe(STOP);
    expect(failures.slice(1)).toHaveLength(5);
    expect(new Set(failures.slice(1))).toEqual(new Set([BUG, 1, 2, 3, 4]));
  });

  it("after a cancellation from the callback that throws", async () => {
    expect(
      failuresOf(await selfCancelled((cancel) => Task.ok().map(() => (cancel(), thrower(BUG)())))),
    ).toEqual([STOP, BUG]);
  });

  it("but a cancellation or an Err that comes after a defect adds nothing", async () => {
    expect(
      await cancelAt(
        1,
        crash().finally(() => Task.sleep(5)),
      ),
    ).toEqual(thrownExit());
    expect(await exitOf(Task.all([after(5, err("late")).shield(), after(1, crash())]))).toEqual(thrownExit());
  });

  it("with every one of many defects, in order", async () => {
    const causes = Array.from({ length: 300 }, (_, index) => index);
    const task = causes.reduce((inner, cause) => inner.finally(thrower(cause)), Task.err("bad"));
    expect(failuresOf(await exitOf(task))).toEqual(["bad", ...causes]);
  });
});

describe("our own AggregateError", () => {
  const twice = Task.err("bad").finally(thrower(BUG));

  it("is flattened after it has passed through user code", async () => {
    const rethrown = [
      twice.catchThrown((cause) => cause).orThrow(),
      Task.from(() => twice.run()),
      twice.start().join(),
    ];
    for (const task of rethrown) {
      expect(failuresOf(await exitOf(task.finally(thrower(OTHER_BUG))))).toEqual(["bad", BUG, OTHER_BUG]);
    }
  });

  it("is one object to a cleanup and to the caller, and points to its errors", async () => {
    const cause = await twice
      .finally(record)
      .run()
      .catch((thrown: unknown) => thrown);
    expect((log[0] as { cause: unknown }).cause).toBe(cause);
    expect(String(cause)).toMatch(/^AggregateError: .*errors/);
    expect(inspect(cause)).toContain("a bug");
  });
});
