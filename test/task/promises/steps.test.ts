import { ok, type Result, Semaphore, type StepContext, Task } from "tworail";
import { describe, expect, it, vi } from "vitest";
import {
  advance,
  begin,
  BUG,
  cancelAt,
  cancelledExit,
  delay,
  exitOf,
  log,
  mark,
  note,
  okExit,
  record,
  selfCancelled,
  STOP,
  thrower,
  unhandledDuring,
  useFakeClock,
  waitedFor,
} from "../support.ts";

useFakeClock();

type Step = (context: StepContext) => Promise<Result<number, never>>;
const lateEndings: [string, () => Result<number, never>][] = [
  ["value", () => ok(1)],
  ["rejection", thrower(BUG)],
];

describe.each<[string, (step: Step) => Task<unknown, unknown>]>([
  ["Task.try", (step) => Task.try(step, note("onThrow"))],
  ["Task.from", (step) => Task.from(step)],
])("a step of %s", (_name, build) => {
  const ended = (step: Step) => build(step).tap(note("next")).finally(note("end"));

  it.each(lateEndings)(
    "that read its signal sees it abort and is waited for, and its late %s is dropped",
    async (_ending, settle) => {
      const step: Step = ({ signal }) => {
        signal.addEventListener("abort", () => log.push(performance.now(), signal.reason));
        return delay(20).then(settle);
      };
      expect(await unhandledDuring(async () => record(await cancelAt(1, ended(step))))).toEqual([]);
      expect(log).toEqual([1, STOP, "end@20", cancelledExit()]);
    },
  );

  it.each(lateEndings)("that did not is left behind, and its late %s is dropped", async (_ending, settle) => {
    expect(
      await unhandledDuring(async () =>
        record(
          await cancelAt(
            1,
            ended(() => delay(20).then(settle)),
          ),
        ),
      ),
    ).toEqual([]);
    expect(log).toEqual(["end@1", cancelledExit()]);
  });

  it.each(lateEndings)(
    "that is left behind lets a timeout be on time, and its late %s reaches no later step",
    async (_ending, settle) => {
      const task = ended(() => delay(20).then(settle))
        .timeout(5)
        .or(Task.try(() => delay(50).then(() => "fallback")));
      expect([await exitOf(task), log]).toEqual([okExit("fallback"), ["end@5"]]);
    },
  );

  it("is waited for if it reads its signal late, but before the cancellation", async () => {
    await cancelAt(
      10,
      ended((context) =>
        delay(5)
          .then(() => context.signal)
          .then(() => delay(15))
          .then(() => ok(1)),
      ),
    );
    expect(log).toEqual(["end@20"]);
  });

  it("finds its signal aborted if it reads it after it was left behind", async () => {
    await cancelAt(
      1,
      ended((context) => delay(5).then(() => (record(context.signal.reason), ok(1)))),
    );
    expect(log).toEqual(["end@1", STOP]);
  });

  it("sees the abort when it cancels its own run", async () => {
    const exit = await selfCancelled((cancel) =>
      ended(({ signal }) => (cancel(), delay(5).then(() => (record(signal.reason), ok(1))))),
    );
    expect([exit, log]).toEqual([cancelledExit(), [STOP, "end@5"]]);
  });

  it("has a signal of its own, which is not aborted after the step has ended", async () => {
    const signals = new Set<AbortSignal>();
    const step = build(async (context) => (signals.add(context.signal).add(context.signal), ok(1)));
    const controller = new AbortController();
    const run = begin(step.and(step).and(Task.never()), { signal: controller.signal });
    await advance();
    controller.abort();
    await run.finish();
    expect([...signals].map((signal) => signal.aborted)).toEqual([false, false]);
  });

  it("makes no signal unless it is read", async () => {
    const made = vi.spyOn(globalThis, "AbortController");
    await cancelAt(1, build(async () => ok(1)).and(build(() => delay(5).then(() => ok(1)))));
    expect(made).not.toHaveBeenCalled();
  });
});

describe("a step that ends badly after the cancellation", () => {
  it("does not call onThrow for a throw at once", async () => {
    const exit = await selfCancelled((cancel) => Task.try(() => (cancel(), thrower(BUG)()), note("onThrow")));
    expect([exit, log]).toEqual([cancelledExit(), []]);
  });

  it("is not blamed for a late value that is no Result", async () => {
    expect(
      await cancelAt(
        1,
        Task.from(({ signal }) => delay(5).then(() => signal as never)),
      ),
    ).toEqual(cancelledExit());
  });
});

describe("a limit and a cancelled step", () => {
  const bare = Task.try(() => delay(20));

  it.each<[string, Task<unknown, unknown>, number]>([
    ["no longer counts one that is left behind", bare, 5],
    ["counts one that is shielded", bare.shield(), 20],
    ["counts one that is waited for", waitedFor(20, () => 1), 20],
  ])("%s", async (_name, step, freeAt) => {
    const semaphore = new Semaphore(1);
    begin(semaphore.guard(step).timeout(5));
    begin(semaphore.guard(mark("permit")));
    await exitOf(Task.all([step.timeout(5).result(), mark("slot")], { concurrency: 1 }));
    expect(log).toEqual(expect.arrayContaining([`permit@${freeAt}`, `slot@${freeAt}`]));
  });
});
