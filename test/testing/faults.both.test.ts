import { AsyncLocalStorage } from "node:async_hooks";
import { err, type Exit, ok, Semaphore, Task, type TaskLike } from "tworail";
import { maybeOne, query } from "tworail/db";
import { injectFaults, type InjectFaultsOptions } from "tworail/testing";
import { describe, expect, it } from "vitest";
import { failureOf, later, onlyOf } from "./faults.ts";

type Step = (name: string, ms?: number) => Task<unknown, unknown>;

/** Each run as the steps that were called and how it ended. */
async function runsOf(make: (step: Step, log: string[]) => TaskLike, options?: InjectFaultsOptions) {
  const seen: string[] = [];
  const { runs } = await injectFaults(() => {
    const log: string[] = [];
    const step: Step = (name, ms) => Task.try(() => (log.push(name), later(() => name, ms)));
    return { task: make(step, log), check: (exit) => seen.push([...log, exit.kind].join(" ")) };
  }, options);
  expect(seen).toHaveLength(runs);
  return seen;
}

const REJECT = { faults: ["reject"] } as const;
const CANCEL = { faults: ["cancel"] } as const;
const check = () => undefined;

describe("the runs", () => {
  it("are one with no fault, and then one for each fault of each step", async () => {
    expect(await runsOf((step) => step("a").and(step("b")))).toEqual([
      "a b ok",
      ...["cancelled", "a cancelled", "err"],
      ...["a cancelled", "a b cancelled", "a err"],
    ]);
  });

  it("have only the kinds of fault that are asked for", async () => {
    expect(await runsOf((step) => step("a"), CANCEL)).toEqual(["a ok", "cancelled", "a cancelled"]);
    expect(await runsOf((step) => step("a"), REJECT)).toEqual(["a ok", "err"]);
  });

  it("are one for work with no step", async () => {
    expect(await runsOf(() => ok(1))).toEqual(["ok"]);
    expect(await runsOf(() => Task.err(1).mapErr(String))).toEqual(["err"]);
  });

  it.each<[string, (log: string[]) => TaskLike]>([
    ["Task.from", (log) => Task.from(async () => ok(log.push("x")))],
    ["a synchronous Task.from", (log) => Task.from(() => ok(log.push("x")))],
    ["an async andThen", (log) => Task.ok().andThen(async () => ok(log.push("x")))],
    ["an async tap", (log) => Task.ok().tap(async () => log.push("x"))],
    ["fromCallback", (log) => Task.fromCallback((done) => void later(() => done(ok()), log.push("x")))],
  ])("cancel before and after %s begins, and reject nothing there", async (_, make) => {
    expect((await runsOf((_, log) => make(log))).sort()).toEqual(["cancelled", "x cancelled", "x ok"]);
  });

  it("cancel at a sleep, a retry's wait, a join and a Semaphore", async () => {
    const joining = Task.sleep(1)
      .fork()
      .andThen((child) => child.join());
    const queueing = (lock = new Semaphore(1)) => Task.all([lock.guard(Task.sleep(1)), lock.guard(ok())]);
    const cancelled = (count: number) => Array<string>(count).fill("cancelled");

    expect(await runsOf(() => Task.sleep(1))).toEqual(["ok", ...cancelled(2)]);
    expect(await runsOf(() => Task.err(1).retry({ times: 2 }))).toEqual(["err", ...cancelled(4)]);
    expect(await runsOf(() => joining)).toEqual(["ok", ...cancelled(4)]);
    expect(await runsOf(() => queueing())).toEqual(["ok", ...cancelled(4)]);
  });

  it("cancel during each pull from an async iterable, and wait for that pull", async () => {
    async function* items(log: string[]) {
      for (const item of ["a", "b"]) yield await later(() => log.push(item));
    }
    expect(await runsOf((_, log) => Task.forEach(items(log), () => ok()))).toEqual([
      "a b ok",
      ...["a cancelled", "cancelled", "a b cancelled", "a b cancelled"],
    ]);
  });

  it("reject a query and a maybeOne as their driver would", async () => {
    const errors: unknown[] = [];
    let sent = 0;
    const send = async () => [sent++];
    const task = query(send)
      .and(query(send, () => "Mapped"))
      .and(maybeOne(send));
    await injectFaults(
      () => ({ task, check: (exit) => exit.kind === "err" && errors.push(exit.error) }),
      REJECT,
    );
    const dbError: unknown = expect.objectContaining({
      _tag: "DbError",
      message: "A fault from injectFaults",
    });
    expect(errors).toEqual([dbError, "Mapped", dbError]);
    expect(sent).toBe(3 + 0 + 1 + 2);
  });

  it("reject nothing in a cleanup, however deep, but do in an acquisition and a finally clause", async () => {
    const make = (step: Step) =>
      Task.gen(function* () {
        yield* Task.use(step("acquire"), () => step("release").orThrow());
        yield* Task.defer(() => Task.all([step("deep").timeout(9_000).fork()]).orThrow());
        try {
          yield* Task.ok().finally(() => step("cleanup").orThrow());
        } finally {
          yield* step("clause");
        }
      });
    expect(await runsOf(make, REJECT)).toEqual([
      "acquire cleanup clause deep release ok",
      "err",
      "acquire cleanup deep release err",
    ]);
  });

  it("reject in the finally clause of a fork that its scope cancels", async () => {
    const make = (step: Step) =>
      Task.gen(function* () {
        try {
          yield* Task.never();
        } finally {
          yield* step("clause");
        }
      }).fork();
    expect(await runsOf(make, REJECT)).toEqual(["clause ok", "ok"]);
  });

  it.each<[string, (task: Task<unknown, unknown>) => TaskLike]>([
    ["provide", (task) => task.provide(new AsyncLocalStorage(), 1)],
    ["a group", (task) => Task.all([Task.race([task])])],
    ["a timeout", (task) => task.timeout(9_000)],
    ["a retry", (task) => task.retry({ times: 0 })],
    ["abandonable work", (task) => task.abandonable()],
  ])("reach inside %s", async (_, wrap) => {
    expect(await runsOf((step) => wrap(step("a")))).toEqual(["a ok", "cancelled", "a cancelled", "err"]);
  });

  it("reach a step that a promise gave", async () => {
    const make = (step: Step) => Task.ok().tap(async () => step("a") as Task<unknown>);
    expect(await runsOf(make, REJECT)).toEqual(["a ok", "thrown"]);
  });

  it("do not count a step that a cancellation kept from starting", async () => {
    const loser = (step: Step) => step("a", 20).shield().and(step("never"));
    expect(await runsOf((step) => Task.race([loser(step), ok()]), REJECT)).toEqual(["a ok", "ok"]);
  });

  it("find the same step whichever of the concurrent ones ends first", async () => {
    let run = 0;
    const seen = await runsOf((step) => {
      const slow = run++ % 2;
      const item = (name: string, index: number) => step(name, index === slow ? 15 : 0).and(step(`${name}2`));
      return Task.traverse(["a", "b", "c"], (name, index) => item(name, index).result(), { concurrency: 2 });
    }, REJECT);
    const missing = seen.map((log) =>
      ["a", "a2", "b", "b2", "c", "c2"].find((name) => !log.split(" ").includes(name)),
    );
    expect(missing.sort()).toEqual(["a", "a2", "b", "b2", "c", "c2", undefined]);
  });
});

describe("check", () => {
  it.each<[string, (slow: () => Promise<unknown>) => TaskLike]>([
    ["a step", (slow) => Task.try(slow)],
    ["a step that rejects", (slow) => Task.try(() => slow().then(() => Promise.reject(new Error("late"))))],
    ["a step that timed out", (slow) => Task.try(slow).timeout(1)],
    ["an async callback", (slow) => Task.ok().tap(slow)],
    ["an item's callback", (slow) => Task.traverse([1], () => slow().then(() => ok()))],
    ["a fork's step", (slow) => Task.try(slow).fork().provide(new AsyncLocalStorage(), 1)],
    [
      "abandoned work",
      (slow) =>
        Task.sleep(1)
          .finally(() => Task.sleep(5).tap(slow))
          .abandonable(),
    ],
  ])("waits for %s that was left behind", async (_, make) => {
    let calls = 0;
    let pending = 0;
    const slow = () => (calls++, pending++, later(() => pending--, 10));
    await injectFaults(() => ({ task: make(slow), check: () => expect(pending).toBe(0) }));
    await later(check, 30);
    expect([calls > 1, pending]).toEqual([true, 0]);
  });

  it("is called after the timeout if a step that was left behind never settles", async () => {
    const stuck = Task.race([Task.try(() => new Promise(check)), ok()]);
    expect(await runsOf(() => stuck, { ...REJECT, timeout: 20 })).toEqual(["ok", "ok"]);
  });

  it("may be async, as may setup, and one run ends before the next is set up", async () => {
    const log: string[] = [];
    await injectFaults(async () => {
      await later(() => log.push("setup"));
      return { task: Task.try(check), check: () => later(() => log.push("check"), 5) };
    }, REJECT);
    expect(log).toEqual(["setup", "check", "setup", "check"]);
  });

  it("is given a defect, which it alone judges", async () => {
    expect(await runsOf((step) => step("a").orThrow(), REJECT)).toEqual(["a ok", "thrown"]);
  });

  it("sees no second call of a lazy thenable", async () => {
    const lazy = (log: string[]) => ({
      then: (resolve: (count: number) => void) => resolve(log.push("sent")),
    });
    expect(await runsOf((_, log) => Task.try(() => lazy(log)), CANCEL)).toEqual([
      "sent ok",
      "cancelled",
      "sent cancelled",
    ]);
  });
});

describe("a failure", () => {
  const cause = new Error("not ok");
  const mustSucceed = (exit: Exit) => (exit.kind === "ok" ? undefined : Promise.reject(cause));

  it("has the check's error as its cause, and the waiting blocks as its place", async () => {
    const inner = Task.fn(function* loadPrice() {
      yield* query(async () => "select 1");
    });
    const task = Task.gen(function* priceOrder() {
      yield* Task.traverse([1], () => inner());
    });
    const failure = await failureOf(injectFaults(() => ({ task, check: mustSucceed }), REJECT));
    expect(failure.cause).toBe(cause);
    expect(failure.message).toMatch(
      /^injectFaults: .* a rejection in place of query\(.*select 1.*\n\nnot ok\n/,
    );
    expect(failure.stack).toMatch(/at async loadPrice .*\n.*at async priceOrder /);
  });

  it("gives a number that repeats that run alone, whatever the other options", async () => {
    let setups = 0;
    const setup = () => (setups++, { task: Task.sleep(1).and(Task.try(check)), check: mustSucceed });
    const failure = await failureOf(injectFaults(setup, REJECT));
    setups = 0;
    const again = await failureOf(injectFaults(setup, { only: onlyOf(failure), limit: 1, ...CANCEL }));
    expect([again.message, setups]).toEqual([failure.message, 1]);
    expect(await injectFaults(() => ({ ...setup(), check }), { only: onlyOf(failure) })).toEqual({ runs: 1 });
  });

  it("says so if the run had no fault", async () => {
    const setup = () => ({ task: err("no"), check: mustSucceed });
    const failure = await failureOf(injectFaults(setup));
    expect(failure.message).toContain("with no fault");
    await expect(injectFaults(setup, { only: onlyOf(failure) })).rejects.toThrow(failure.message);
  });

  it("shows the dump of a run that hangs, which is then cancelled and not checked", async () => {
    const log: string[] = [];
    const task = Task.gen(function* stuck() {
      yield* Task.sleep(60_000).onCancel(() => log.push("cancelled"));
    });
    const failure = await failureOf(
      injectFaults(() => ({ task, check: () => log.push("check") }), { timeout: 20 }),
    );
    expect(failure.message).toMatch(/after 20 ms[^]*stuck[^]*a sleep of 60000 ms/);
    await later(check);
    expect(log).toEqual(["cancelled"]);
  });

  it.each([false, true])("ends a run that never lets a timer fire (shielded: %s)", async (shielded) => {
    const spin = Task.gen(function* () {
      for (;;) yield* Task.try(async () => undefined);
    });
    const run = injectFaults(() => ({ task: shielded ? spin.shield() : spin, check }), {
      timeout: 20,
      limit: 5,
    });
    await expect(run).rejects.toThrow("after 20 ms");
    await later(check);
  });

  it("is setup's own error if that throws", async () => {
    await expect(injectFaults(() => Promise.reject(cause))).rejects.toBe(cause);
  });
});

describe("a run that does not repeat the first", () => {
  const a = Task.try(() => "a");
  const b = Task.try(() => "b");
  const twice = (isFirst: boolean) =>
    Task.gen(function* () {
      if (isFirst) yield* a;
      else yield* a;
    });

  it.each<[string, TaskLike, TaskLike]>([
    ["skips a step", a, ok()],
    ["skips a wait", Task.sleep(1), Task.ok()],
    ["takes another step", a, b],
    ["takes the step on another line", twice(true), twice(false)],
    ["takes one more step beside it", Task.all([ok(), a]), Task.all([b, a])],
  ])("is refused if it %s", async (_, first, others) => {
    let runs = 0;
    const run = injectFaults(() => ({ task: runs++ ? others : first, check }));
    await expect(run).rejects.toThrow("did not repeat the steps of the first");
  });

  it("is not one in which a Semaphore happened to be free", async () => {
    let runs = 0;
    const seen = await runsOf(() => {
      const lock = new Semaphore(runs++ ? 2 : 1);
      return Task.all([lock.guard(Task.sleep(1)), lock.guard(Task.ok())]);
    });
    expect(seen).toEqual(["ok", "cancelled", "cancelled", "cancelled", "cancelled"]);
  });
});

describe("misuse", () => {
  const setup = () => ({ task: Task.try(check), check });

  it("refuses a Task that needs more runs than the limit, after one run", async () => {
    let setups = 0;
    const many = () => (setups++, { task: Task.traverse(Array(334).fill(0), () => Task.try(check)), check });
    await expect(injectFaults(many)).rejects.toThrow("needs 1003 runs, and the limit is 1000");
    expect(setups).toBe(1);
    await expect(injectFaults(setup, { limit: 3 })).rejects.toThrow(RangeError);
    expect(await injectFaults(setup, { limit: 4 })).toEqual({ runs: 4 });
  });

  it.each<[unknown, string]>([
    [5, "options such as"],
    [{ faults: "cancel" }, "faults to be an array"],
    [{ faults: [] }, "faults to be an array"],
    [{ faults: ["cancel", "throw"] }, 'got "throw"'],
    [{ limit: 0 }, "limit to be an integer"],
    [{ timeout: NaN }, "timeout to be a number"],
    [{ only: "3" }, "only to be the number"],
    [{ only: -1 }, "only to be the number"],
    [{ only: 3 }, "never came to the fault of { only: 3 }"],
  ])("refuses the options %j", async (options, message) => {
    await expect(injectFaults(setup, options as never)).rejects.toThrow(message);
  });

  it.each<[unknown, string]>([
    [setup(), "a function"],
    [check, "setup to return { task, check }"],
    [() => Task.ok(), "setup to return { task, check }, got Task"],
    [() => ({ task: Task.ok().run(), check }), "as the task, got a promise"],
    [() => ({ task: Task.ok() }), "check to be a function"],
    [() => ({ task: Task.ok(), check: () => Task.ok() }), "End it with .run()"],
    [() => ({ task: Object.assign(Task.ok(), { protocol: "0.0" }), check }), "the same release"],
  ])("refuses the setup of case %#", async (bad, message) => {
    const failure = await failureOf(injectFaults(bad as never));
    expect(failure.name).toBe("TypeError");
    expect(failure.message).toMatch(/^injectFaults: expected /);
    expect(failure.message).toContain(message);
  });
});
