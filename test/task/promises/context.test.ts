import { AsyncLocalStorage } from "node:async_hooks";
import { EventEmitter } from "node:events";
import { Readable } from "node:stream";
import { RateLimit, type Running, type RunOptions, Semaphore, Task, TaskGroup } from "tworail";
import { beforeEach, describe, expect, it } from "vitest";
import { abortError, blockOf, cancelledExit, delay, log } from "../support.ts";

const storage = new AsyncLocalStorage<string>();
const elsewhere = <T>(act: () => T) => storage.run("elsewhere", act);
const look = () => log.push(storage.getStore());

/** Starts a Task in the context "mine". It looks at the store when the Task has ended, in any way. */
const mine = <T, E>(task: Task<T, E>, options?: RunOptions) =>
  storage.run("mine", () => task.finally(look).start(options));

beforeEach(() => {
  log.length = 0;
});

describe("a run keeps the store of the code that started it", () => {
  it("after a promise, a timer and a timeout", async () => {
    const foreign = elsewhere(() => delay(1));
    await mine(
      Task.try(() => foreign)
        .tap(look)
        .and(Task.sleep(1))
        .tap(look)
        .and(Task.never().timeout(1)),
    ).exit;
    expect(log).toEqual(["mine", "mine", "mine"]);
  });

  it("after each of several events from another context", async () => {
    const emitter = new EventEmitter();
    const next = Task.fromEvent(emitter, "x").tap(look);
    const running = mine(next.and(next));
    const timer = elsewhere(() => setInterval(() => emitter.emit("x"), 1));
    await running.exit;
    clearInterval(timer);
    expect(log).toEqual(["mine", "mine", "mine"]);
  });

  it.each<[string, () => Semaphore | RateLimit]>([
    ["Semaphore", () => new Semaphore(1)],
    ["RateLimit", () => new RateLimit({ limit: 1, per: 2 })],
  ])("after waiting at a %s behind other runs", async (_name, make) => {
    const guarded = make().guard(Task.sleep(1).tap(look)).tap(look);
    await Promise.all(["a", "b", "c"].map((name) => storage.run(name, () => guarded.run())));
    expect(log.sort()).toEqual(["a", "a", "b", "b", "c", "c"]);
  });

  it("after joining another context's run", async () => {
    await mine(elsewhere(() => Task.sleep(1).tap(look).start()).join()).exit;
    expect(log).toEqual(["elsewhere", "mine"]);
  });

  it("in members, forks and the items of an async source that is fed from another context", async () => {
    const source = elsewhere(() => Readable.from([1, 2]));
    await mine(Task.forEach(source, () => Task.all([Task.ok().tap(look).fork()]))).exit;
    expect(log).toEqual(["mine", "mine", "mine"]);
  });

  it("that is none at all, when another context wakes it", async () => {
    const running = Task.never().finally(look).start();
    await elsewhere(() => running.cancel());
    expect(log).toEqual([undefined]);
  });
});

describe("a cancellation from another context", () => {
  const listening = Task.try(
    ({ signal }) => new Promise((resolve) => signal.addEventListener("abort", () => resolve(look()))),
  );
  const work = blockOf(Task.defer(look), Task.fromCallback(() => look).fork(), listening);

  it.each(["cancel", "a signal", "a TaskGroup"])(
    "by %s runs listeners and cleanups in the run's own, in a microtask",
    async (way) => {
      const controller = new AbortController();
      const group = new TaskGroup();
      const running = storage.run("mine", () => group.start(work, { signal: controller.signal }));
      elsewhere(() => {
        if (way === "a signal") controller.abort();
        else void (way === "cancel" ? running : group).cancel();
      });
      expect(log).toEqual([]);
      const timerTurn = new Promise((resolve) => setImmediate(resolve, "too late"));
      expect(await Promise.race([running.exit, timerTurn])).toEqual(cancelledExit(abortError()));
      expect(log).toEqual(["mine", "mine", "mine"]);
    },
  );

  it("of a fork alone runs its cleanup in the run's own", async () => {
    const forks: Running<never>[] = [];
    const running = mine(
      Task.never()
        .finally(look)
        .fork()
        .tap((fork) => forks.push(fork))
        .andThen((fork) => fork.join()),
    );
    await elsewhere(() => forks[0]?.cancel());
    await running.exit;
    expect(log).toEqual(["mine", "mine"]);
  });
});
