import { ok, Task } from "tworail";
import { afterEach, describe, expect, it, vi } from "vitest";

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

/** Gives a function that takes a millisecond on the given clocks, during which no timer fires. */
function busyOn(...clocks: ("Date" | "performance")[]) {
  const busy = { calls: 0, work: () => busy.calls++ };
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout"] });
  vi.spyOn(Date, "now").mockImplementation(() => (clocks.includes("Date") ? busy.calls : 0));
  vi.spyOn(performance, "now").mockImplementation(() => (clocks.includes("performance") ? busy.calls : 0));
  return busy;
}

const items = Array.from({ length: 100 }, (_, index) => index);
const loopOver = (step: Task<unknown, unknown>) =>
  Task.gen(function* () {
    for (let left = items.length; left > 0; left--) yield* step;
  });

describe("a deadline", () => {
  it.each<[string, (work: () => number) => Task<unknown, unknown>]>([
    ["promise steps", (work) => loopOver(Task.try(async () => work()))],
    ["synchronous steps", (work) => loopOver(Task.try(work))],
    ["shielded steps", (work) => loopOver(Task.try(work).shield())],
    ["steps with longer timeouts of their own", (work) => loopOver(Task.try(work).timeout(1_000))],
    ["a chain", (work) => items.reduce((task) => task.map(work), Task.ok(0))],
    [
      "recoveries",
      (work) => items.reduce<Task<never, unknown>>((task) => task.mapErr(work), Task.err("bad")),
    ],
    ["the items of a group", (work) => Task.forEach(items, () => ok(work()))],
    ["the steps of a member", (work) => Task.all([loopOver(Task.try(work))])],
    [
      "the steps of a fork",
      (work) =>
        loopOver(Task.try(work))
          .fork()
          .andThen((fork) => fork.join()),
    ],
    [
      "the turns of a recursion",
      (work) => {
        const turn = (left: number): Task<void> =>
          Task.from(() => (work(), left > 0 ? turn(left - 1) : ok()));
        return turn(items.length);
      },
    ],
  ])("is noticed between %s", async (_name, build) => {
    const busy = busyOn("Date", "performance");
    const result = await build(busy.work).timeout(20).run();
    expect([result.unwrapErrOr("no error"), busy.calls]).toEqual([expect.objectContaining({ ms: 20 }), 21]);
    expect(vi.getTimerCount()).toBe(0);
  });

  it("is noticed inside a cleanup, after one around it has passed", async () => {
    const busy = busyOn("Date", "performance");
    const loop = loopOver(Task.try(busy.work));
    await loop
      .finally(() => loop.timeout(30).result())
      .timeout(20)
      .run();
    expect(busy.calls).toBe(21 + 31);
  });

  it("leaves a last step its value", async () => {
    const busy = busyOn("Date", "performance");
    expect(
      await Task.try(() => items.map(busy.work).length)
        .timeout(20)
        .run(),
    ).toEqual(ok(100));
  });

  it.each(["Date", "performance"] as const)(
    "is left to the timers if only %s has passed it",
    async (clock) => {
      expect(
        await loopOver(Task.try(busyOn(clock).work))
          .timeout(20)
          .run(),
      ).toEqual(ok());
    },
  );
});
