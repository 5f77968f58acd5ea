import { spawnSync } from "node:child_process";
import { threadId } from "node:worker_threads";
import { Piscina } from "piscina";
import { err, none, ok, type Option, Semaphore, some, Task, TaskGroup, Thrown, TimedOut } from "tworail";
import { expect, it, onTestFinished } from "vitest";
import { bad, tracer } from "./support.ts";

const boom = new Error("boom");

it("Run to the end", async () => {
  const { signal } = new AbortController();
  expect(await Task.sleep(1).timeout(Infinity).run({ signal })).toEqual(ok());
  expect((await Task.never().timeout(1).run({ signal })).unwrapErr()).toBeInstanceOf(TimedOut);
  await expect(
    Task.ok()
      .timeout(1)
      .run({ signal: AbortSignal.abort(boom) }),
  ).rejects.toBe(boom);
});

it("Start now or later", async () => {
  const { log, traced } = tracer();
  const later = Task.yieldNow().and(traced("later")).start();
  const promised = Task.yieldNow().and(traced("promised")).run();
  const now = traced("now").start();
  expect(log).toEqual(["+now"]);
  expect(await Promise.all([now.exit, later.exit, promised])).toMatchObject([
    { value: "now" },
    { value: "later" },
    { value: "promised" },
  ]);
});

it("See how it ended", async () => {
  expect(await Task.ok(1).start().exit).toEqual({ kind: "ok", value: 1 });
  expect(await Task.err(boom).orThrow().start().exit).toEqual({ kind: "thrown", cause: boom });
  expect(await Task.ok(1).start({ signal: AbortSignal.abort("stop") }).exit).toEqual({
    kind: "cancelled",
    reason: "stop",
  });
});

it("Children", async () => {
  const parent = Task.gen(function* () {
    const quick = yield* Task.ok(1).timeout(60_000).fork();
    const slow = yield* Task.never()
      .timeout(1)
      .mapErr((error) => error._tag)
      .fork();
    return ok([yield* quick.join(), yield* Task.try(() => slow.exit)]);
  });
  expect(await parent.run()).toEqual(ok([1, { kind: "err", error: "TimedOut" }]));
});

it("Many computations", async () => {
  const { log, traced } = tracer();
  const tasks = [traced("a"), traced("b")];
  expect(await Task.all(tasks).run()).toEqual(await Task.all(tasks, { concurrency: 1 }).run());
  expect(log.join("")).toBe("+a+b-a-b+a-a+b-b");
});

it("The first Some", async () => {
  const choice = (...tasks: Task<Option<number>>[]) =>
    Task.any(tasks.map((task) => task.andThen((found) => found.okOr("none")))).run();
  expect(
    await choice(
      Task.ok(none()),
      Task.never(),
      Task.sleep(1).map(() => some(3)),
    ),
  ).toEqual(ok(3));
  expect(await choice(Task.ok(none()))).toEqual(err(["none"]));
});

it("Catch, ignore, sleep", async () => {
  const caught = (await Task.sleep(1).and(err(boom)).orThrow().catchThrown().run()).unwrapErr();
  expect(Thrown.is(caught) && caught.cause).toBe(boom);
  expect(await Task.ok(1).toVoid().run()).toEqual(ok());
});

it("Continuations", async () => {
  expect(await Task.fromCallback<number>((done) => done(ok(1))).run()).toEqual(ok(1));
  await expect(
    Task.fromCallback<never, Error>((done) => done(err(boom)))
      .orThrow()
      .run(),
  ).rejects.toBe(boom);
  const own = new AbortController();
  const cancelled = Task.fromCallback(() => own.abort("stop")).start({ signal: own.signal });
  expect(await cancelled.exit).toEqual({ kind: "cancelled", reason: "stop" });
});

it("Callbacks and events", async () => {
  const [target, event, reasons] = [new EventTarget(), new Event("ping"), [] as unknown[]];
  const next = Task.fromEvent(target, "ping").onCancel((reason) => reasons.push(reason));
  const heard = next.run();
  target.dispatchEvent(event);
  expect((await heard).unwrap()).toBe(event);
  await next.start().cancel("event");
  await Task.fromCallback(() => undefined)
    .onCancel((reason) => reasons.push(reason))
    .start()
    .cancel("callback");
  expect(reasons).toEqual(["event", "callback"]);
});

it("Begin, end, cancel", async () => {
  const running = Task.never().start();
  void running.cancel("stop");
  expect(await running.exit).toEqual({ kind: "cancelled", reason: "stop" });
});

it("Await started work", async () => {
  const promise = Promise.resolve(1);
  expect(await Task.try(() => promise).run()).toEqual(ok(1));
  expect(
    await Task.try(() => Promise.reject(boom))
      .mapErr((error) => error.cause)
      .run(),
  ).toEqual(err(boom));
});

it("Wait with a deadline", async () => {
  const inTime = (wait: () => unknown, ms: number) =>
    Task.try(wait)
      .timeout(ms)
      .result()
      .map((r) => r.ok)
      .run();
  expect(await inTime(() => new Promise(() => undefined), 1)).toEqual(ok(false));

  // Node 20 has `waitAsync`, though the project's `lib` setting predates it.
  const atomics = Atomics as unknown as {
    waitAsync(cell: Int32Array, at: number, value: number): { value: unknown };
  };
  const cell = new Int32Array(new SharedArrayBuffer(4));
  const woken = inTime(() => atomics.waitAsync(cell, 0, 0).value, 60_000);
  expect(Atomics.notify(cell, 0)).toBe(1);
  expect(await woken).toEqual(ok(true));

  const [lock, { log, traced }] = [new Semaphore(1), tracer()];
  await Promise.all([lock.guard(traced("a")).run(), lock.guard(traced("b")).run()]);
  expect(log.join("")).toBe("+a-a+b-b");
});

it("React to cancellation", async () => {
  const log: unknown[] = [];
  const task = Task.gen(function* () {
    const signal = yield* Task.signal();
    yield* Task.defer((exit) => log.push(exit.kind, signal.aborted));
    yield* Task.never();
  });
  await task
    .onCancel((reason) => log.push(reason))
    .start()
    .cancel("stop");
  expect(log).toEqual(["cancelled", true, "stop"]);
});

it("Cancel everything", async () => {
  const group = new TaskGroup();
  const runs = [group.start(Task.never()), group.start(Task.never())];
  await group.cancel();
  expect(await Promise.all(runs.map(async (run) => (await run.exit).kind))).toEqual([
    "cancelled",
    "cancelled",
  ]);
  expect(await group.run(bad)).toEqual(bad);

  const program = `
    import { Task } from "tworail";
    import { runMain } from "tworail/node";
    runMain(Task.never().onCancel(() => console.log("cancelled")));
    process.kill(process.pid, "SIGTERM");`;
  const child = spawnSync(process.execPath, ["--input-type=module", "-e", program], { encoding: "utf8" });
  expect([child.status, child.stdout]).toEqual([143, "cancelled\n"]);
});

it("Another scheduler", async () => {
  const frames: (() => void)[] = [];
  let drawn = false;
  const drawing = Task.fromCallback((done) => void frames.push(() => done(ok())))
    .tap(() => (drawn = true))
    .run();
  await Task.yieldNow().run();
  expect(drawn).toBe(false);
  for (const frame of frames) frame();
  await drawing;
  expect(drawn).toBe(true);
});

it("Another thread", async () => {
  const filename = new URL("worker.mjs", import.meta.url).href;
  const pool = new Piscina<number, { doubled: number; threadId: number }>({ filename, maxThreads: 1 });
  onTestFinished(() => pool.destroy());
  const answer = (await Task.try(({ signal }) => pool.run(21, { signal })).run()).unwrap();
  expect(answer.doubled).toBe(42);
  expect(answer.threadId).not.toBe(threadId);
});
