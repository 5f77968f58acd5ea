import { err, ok, Task } from "tworail";
import { describe, expect, it, vi } from "vitest";
import {
  after,
  begin,
  blockOf,
  BUG,
  cancelAt,
  cancelledExit,
  crash,
  delay,
  failuresOf,
  job,
  log,
  mark,
  note,
  record,
  selfCancelled,
  STOP,
  useFakeClock,
} from "../support.ts";
import { callbacks } from "./callbacks.ts";

useFakeClock();

describe("once a cancellation is asked for", () => {
  it.each(callbacks)("from inside %s, no further step or callback starts", async (_name, calling) => {
    const exit = await selfCancelled((cancel) =>
      calling(cancel).mapBoth(note("map"), note("mapErr")).or(mark("or")),
    );
    expect([exit, log]).toEqual([cancelledExit(), []]);
  });

  it.each(callbacks)("%s is not called", async (_name, calling) => {
    const exit = await selfCancelled((cancel) =>
      Task.ok().andThen(() => (cancel(), calling(note("called")))),
    );
    expect([exit, log]).toEqual([cancelledExit(), []]);
  });

  it("a block that is running stops at its next Task, and what it has done stays done", async () => {
    const exit = await selfCancelled((cancel) =>
      Task.gen(function* () {
        yield* mark("before");
        cancel();
        record(yield* ok("same step"));
        record(yield* Task.ok("next Task"));
      }),
    );
    expect([exit, log]).toEqual([cancelledExit(), ["before@0", "same step"]]);
  });

  it("a wake-up that was already due starts nothing", async () => {
    const run = begin(Task.all([after(5, mark("timer")), Task.try(async () => 1).tap(note("promise"))]));
    vi.advanceTimersByTime(5);
    run.cancel();
    expect([await run.finish(), log]).toEqual([cancelledExit(), []]);
  });

  it("between two promise steps, the second does not start", async () => {
    const first = Task.try(() => delay(1));
    const second = Task.try(note("second"));
    await selfCancelled((cancel) => first.andThen(() => (cancel(), second)));
    await selfCancelled((cancel) =>
      Task.gen(function* () {
        yield* first;
        cancel();
        yield* second;
      }),
    );
    expect(log).toEqual([]);
  });

  it("by one member, its siblings and forks start nothing more", async () => {
    const shared = delay(1);
    const woken = Task.try(() => shared);
    await selfCancelled((cancel) =>
      Task.all([woken.map(cancel), woken.and(mark("sibling")), woken.and(mark("fork")).fork()]),
    );
    expect(log).toEqual([]);
  });

  it.each<[string, (task: Task<unknown, unknown>) => Task<unknown, unknown>]>([
    ["orElse", (task) => task.orElse(() => mark("recovered"))],
    ["result", (task) => task.result()],
    ["catchThrown", (task) => task.catchThrown(note("recovered"))],
    ["retry", (task) => task.retry({ times: 3, when: () => (record("asked"), true) })],
    ["Task.allSettled", (task) => Task.allSettled([task])],
    ["Task.validate", (task) => Task.validate([task])],
    ["Task.any", (task) => Task.any([task, mark("recovered")], { concurrency: 1 })],
    ["Task.race", (task) => Task.race([task])],
  ])("%s cannot recover from it, whatever the work ends with", async (_name, recover) => {
    for (const work of [Task.never(), after(5, ok()).shield(), after(5, err("late")).shield()]) {
      expect(await cancelAt(1, recover(work))).toEqual(cancelledExit());
    }
    expect(failuresOf(await cancelAt(1, recover(after(5, crash()).shield())))).toEqual([STOP, BUG]);
    expect(log).toEqual([]);
  });

  it("during the last cleanup, the exit is still cancelled", async () => {
    expect(
      await cancelAt(
        1,
        Task.ok(1).finally(() => Task.sleep(5)),
      ),
    ).toEqual(cancelledExit());
    expect(await cancelAt(1, Task.defer(() => Task.sleep(5)).and(err("bad")))).toEqual(cancelledExit());
    expect(await cancelAt(1, job("child", 100).fork())).toEqual(cancelledExit());
  });
});

describe("with a signal that is already aborted", () => {
  it("nothing starts, not even a shield or an acquisition", async () => {
    const signal = AbortSignal.abort(STOP);
    for (const task of [Task.ok(), mark("a").shield(), Task.use(mark("b"), record), blockOf(mark("c"))]) {
      expect(await begin(task as Task<unknown, unknown>, { signal }).finish()).toEqual(cancelledExit());
      await expect(task.run({ signal })).rejects.toBe(STOP);
    }
    expect(log).toEqual([]);
  });
});
