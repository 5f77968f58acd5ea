import { AsyncLocalStorage } from "node:async_hooks";
import { EventEmitter } from "node:events";
import { createRequire } from "node:module";
import { type ContextStorage, err, ok, Semaphore, Task } from "tworail";
import { describe, expect, expectTypeOf, it } from "vitest";
import {
  advance,
  after,
  begin,
  blockOf,
  BUG,
  cancelAt,
  cancelledExit,
  crash,
  errExit,
  exitOf,
  failuresOf,
  job,
  log,
  mark,
  OTHER_BUG,
  okExit,
  record,
  resource,
  selfCancelled,
  STOP,
  thrower,
  thrownExit,
  timedOut,
  useFakeClock,
  waitedFor,
} from "./support.ts";

useFakeClock();

const storage = new AsyncLocalStorage<string>();
/** Logs who looked and the value that it saw, as in `"step: ada"`. */
const look = (who: string) => () => record(`${who}: ${storage.getStore() ?? "nothing"}`);
const looks = (who: string) => Task.ok().tap(look(who));
const asAda = <T, E>(task: Task<T, E>) => task.provide(storage, "ada");
const asBob = <T, E>(task: Task<T, E>) => task.provide(storage, "bob");

describe("the provided value is seen", () => {
  it("by steps, at once and after a promise, a timer, a timeout and a retry", async () => {
    await exitOf(
      asAda(
        blockOf(
          looks("first"),
          Task.try(() => Promise.resolve().then(look("in a promise"))).tap(look("promise")),
          Task.sleep(1).tap(look("timer")),
          Task.never().timeout(1).tapErr(look("timeout")).result(),
          looks("attempt").and(err("bad")).retry({ times: 1, delay: 1 }),
        ),
      ),
    );
    const who = ["first", "in a promise", "promise", "timer", "timeout", "attempt", "attempt"];
    expect(log).toEqual(who.map((name) => `${name}: ada`));
  });

  it("by the first step before start returns, but not by the caller of start", () => {
    asAda(looks("step")).start();
    look("caller")();
    expect(log).toEqual(["step: ada", "caller: nothing"]);
  });

  it("after a wake-up from another context", async () => {
    const emitter = new EventEmitter();
    const run = begin(asAda(Task.fromEvent(emitter, "go").tap(look("woken"))).tap(look("next")));
    storage.run("elsewhere", () => emitter.emit("go"));
    await run.finish();
    expect(log).toEqual(["woken: ada", "next: nothing"]);
  });

  it("after a wait at a Semaphore behind a sibling with another value", async () => {
    const guarded = new Semaphore(1).guard(after(1, looks("holder")));
    await exitOf(Task.all([asAda(guarded), asBob(guarded), guarded]));
    expect(log).toEqual(["holder: ada", "holder: bob", "holder: nothing"]);
  });

  it("by the members of a group, and by the source of its items", async () => {
    async function* items() {
      look("source")();
      yield* [1, 2];
    }
    await exitOf(asAda(Task.traverse(items(), (n) => after(n, looks("member")))));
    expect(log).toEqual(["source: ada", "member: ada", "member: ada"]);
  });

  it("by a fork that outlasts the task, also when the scope around cancels it", async () => {
    const child = after(5, looks("fork")).and(Task.never()).onCancel(look("fork's cleanup"));
    await exitOf(blockOf(asAda(child.fork()), after(10, looks("parent"))));
    expect(log).toEqual(["fork: ada", "parent: nothing", "fork's cleanup: ada"]);
  });

  it("by the stop of a draining fork, which the scope around runs", async () => {
    await exitOf(blockOf(asAda(after(5, looks("writer")).fork({ stop: look("stop") })), looks("parent")));
    expect(log).toEqual(["parent: nothing", "stop: ada", "writer: ada"]);
  });

  it("by cleanups and abort listeners when another context cancels the run", async () => {
    const listening = Task.try(
      ({ signal }) => new Promise((resolve) => signal.addEventListener("abort", resolve)),
    );
    const stopping = Task.fromCallback(() => look("stop"));
    const work = Task.all([listening.onCancel(look("onCancel")), stopping]).finally(look("finally"));
    const run = begin(asAda(work).finally(look("outside")));
    storage.run("elsewhere", () => run.cancel());
    expect(await run.finish()).toEqual(cancelledExit());
    expect(log).toEqual(["stop: ada", "onCancel: ada", "finally: ada", "outside: nothing"]);
  });

  it("at each run of the same Task", async () => {
    const task = asAda(after(1, looks("step")));
    await Promise.all([exitOf(task), storage.run("elsewhere", () => exitOf(task))]);
    expect(log).toEqual(["step: ada", "step: ada"]);
  });

  it("by a Task of the CommonJS build", async () => {
    const other = createRequire(import.meta.url)("tworail") as typeof import("tworail");
    await exitOf(blockOf(asAda(blockOf(other.Task.sleep(1).tap(look("inside")))), asBob(other.Task.ok())));
    expect(log).toEqual(["inside: ada"]);
  });
});

describe("the provided value is not seen", () => {
  it.each([
    ["an Ok", Task.ok()],
    ["an Err", Task.err("bad")],
    ["a defect", crash()],
    ["a late Ok", after(1, ok())],
    ["a late Err", after(1, err("bad"))],
    ["a promise", Task.try(() => Promise.resolve())],
  ])("by what follows %s, which sees the run's own again", async (_, task: Task<unknown, unknown>) => {
    const next = asAda(task)
      .catchThrown()
      .result()
      .tap(look("next"))
      .and(after(1, looks("later")));
    await storage.run("mine", () => exitOf(next));
    expect(log).toEqual(["next: mine", "later: mine"]);
  });

  it("by siblings, also those that take over its slot", async () => {
    const members = [
      asAda(after(1, looks("a"))),
      after(5, looks("b")),
      looks("c"),
      asBob(looks("d")),
      looks("e"),
    ];
    await exitOf(Task.all(members, { concurrency: 2 }));
    expect(log).toEqual(["a: ada", "c: nothing", "d: bob", "e: nothing", "b: nothing"]);
  });

  it("by the sibling that it cancels by winning a race", async () => {
    await exitOf(Task.race([asAda(Task.sleep(1)), Task.never().onCancel(look("loser"))]));
    expect(log).toEqual(["loser: nothing"]);
  });

  it("by an earlier fork that it joins, or by one that joins its fork", async () => {
    await exitOf(
      Task.gen(function* () {
        const earlier = yield* after(1, looks("earlier")).fork();
        const own = yield* asAda(earlier.join().tap(look("joiner")).and(Task.sleep(1).fork()));
        yield* own.join().tap(look("parent"));
      }),
    );
    expect(log).toEqual(["earlier: nothing", "joiner: ada", "parent: nothing"]);
  });

  it("inside an inner provide of the same storage, while that of another leaves it alone", async () => {
    const language = new AsyncLocalStorage<string>();
    const both = Task.sleep(1).map(() => [storage.getStore(), language.getStore()]);
    const task = asAda(asBob(both).zip(both.provide(language, "fr")).zip(both));
    expect(await exitOf(task.map((seen) => seen.flat(2)))).toEqual(
      okExit(["bob", undefined, "ada", "fr", "ada", undefined]),
    );
  });
});

describe("provide is no scope", () => {
  it("hands what the task acquires to the scope around, where each cleanup sees its own value", async () => {
    const slowly = (who: string) => () => looks(who).and(after(1, looks(`${who}, later`)));
    await exitOf(
      blockOf(
        Task.defer(look("first")),
        asAda(Task.use(Task.ok(), slowly("use"))),
        Task.defer(look("between")),
        asAda(asBob(Task.defer(slowly("defer")))),
        looks("body"),
      ).tap(look("next")),
    );
    expect(log).toEqual([
      "body: nothing",
      "defer: bob",
      "defer, later: bob",
      "between: nothing",
      "use: ada",
      "use, later: ada",
      "first: nothing",
      "next: nothing",
    ]);
  });

  it("hands it on through a group, a timeout and a retry, up to the run", async () => {
    const held = Task.all([asAda(Task.defer(look("cleanup")))])
      .timeout(5)
      .retry({ times: 1 });
    await exitOf(held.and(after(10, looks("body"))));
    expect(log).toEqual(["body: nothing", "cleanup: ada"]);
  });

  it("gives a cleanup the exit of that scope, not of the task", async () => {
    await exitOf(blockOf(asAda(Task.defer(record)), Task.err("bad")));
    expect(log).toEqual([errExit("bad")]);
  });

  it("releases what it holds when the task fails only once the scope ends", async () => {
    await exitOf(blockOf(asAda(resource("a").and(err("bad"))).result(), Task.sleep(5)));
    expect(log).toEqual(["release a@5"]);
  });

  it("runs a cleanup that was handed outward shielded, when the run is cancelled", async () => {
    const cleanup = () => after(5, looks("cleanup"));
    expect(await cancelAt(1, blockOf(asAda(Task.defer(cleanup)), Task.never()))).toEqual(cancelledExit());
    expect(await cancelAt(1, blockOf(asAda(Task.defer(cleanup))))).toEqual(cancelledExit());
    expect(log).toEqual(["cleanup: ada", "cleanup: ada"]);
  });

  it("keeps a signal from Task.signal tied to the scope around", async () => {
    const signals: AbortSignal[] = [];
    await cancelAt(1, blockOf(asAda(Task.signal().tap((signal) => signals.push(signal))), Task.never()));
    expect(signals.map(({ reason }): unknown => reason)).toEqual([STOP]);
  });
});

describe("what passes through provide", () => {
  it("a value or an error, as the very same one", async () => {
    const payload = Promise.resolve();
    expect((await asAda(Task.ok(payload)).run()).unwrap()).toBe(payload);
    expect((await asAda(Task.err(payload)).run()).unwrapErr()).toBe(payload);
  });

  it("a cancellation, with its reason, and it waits for the cleanup", async () => {
    expect(await cancelAt(3, asAda(job("a", 10)).or(mark("recovered")))).toEqual(cancelledExit());
    expect(log).toEqual(["a@0", "a stopped@8"]);
  });

  it("a cancellation from its last step, after which nothing follows", async () => {
    const exit = await selfCancelled((cancel) => asAda(Task.ok().tap(cancel)).and(mark("next")));
    expect([exit, log]).toEqual([cancelledExit(), []]);
  });

  it("a cancellation from inside storage.run, before which the task has not begun", async () => {
    const exit = await selfCancelled((cancel) =>
      mark("step").provide(
        {
          run: (_, callback) => {
            cancel();
            callback();
          },
        },
        1,
      ),
    );
    expect([exit, log]).toEqual([cancelledExit(), []]);
  });

  it("a shield, from outside and from inside", async () => {
    const slow = after(10, mark("done"));
    expect(await cancelAt(1, asAda(slow).shield().and(mark("next")))).toEqual(cancelledExit());
    expect(await cancelAt(1, asAda(slow.shield()).and(mark("next")))).toEqual(cancelledExit());
    expect(log).toEqual(["done@10", "done@20"]);
  });

  it("the late Ok of a step that a timeout waited for, with what it acquired", async () => {
    expect(await exitOf(asAda(waitedFor(10, () => "late")).timeout(5))).toEqual(okExit("late"));
    const acquired = asAda(Task.use(after(10, ok("a")), look("release"))).timeout(5);
    expect(await exitOf(acquired.tap(look("next")))).toEqual(okExit("a"));
    expect(log).toEqual([timedOut(5), "next: nothing", "release: ada"]);
  });

  it("a timeout's TimedOut, when more of the program is left after a late Ok", async () => {
    const task = asAda(Task.sleep(10).shield()).and(mark("next")).timeout(5);
    expect([await exitOf(task), log]).toEqual([errExit(timedOut(5)), []]);
  });

  it("an Err that came before a deadline, with only cleanup left", async () => {
    const failing = Task.err("bad").finally(() => Task.sleep(10));
    expect(await exitOf(asAda(failing).timeout(5))).toEqual(errExit("bad"));
  });

  it("a step that is left behind, so that a timeout is on time", async () => {
    const run = begin(asAda(Task.try(() => new Promise(() => undefined))).timeout(5));
    await advance(5);
    expect(run.exit).toEqual(errExit(timedOut(5)));
  });

  it("a lone defect as the very value, and several in one flat list", async () => {
    expect(await exitOf(asAda(crash()))).toEqual(thrownExit());
    const twice = blockOf(
      asAda(Task.defer(thrower(OTHER_BUG))),
      asBob(Task.err("bad").finally(thrower(BUG))),
    );
    expect(failuresOf(await exitOf(twice))).toEqual(["bad", BUG, OTHER_BUG]);
  });

  it("a fork's defect, which cancels the body of the scope around", async () => {
    const task = blockOf(asAda(after(2, crash()).fork()), asBob(job("body", 10)));
    expect(await exitOf(task)).toEqual(thrownExit());
    expect(log).toEqual(["body@0", "body stopped@7"]);
  });
});

describe("deep and wide use of provide takes constant stack", () => {
  const DEPTH = 10_000;
  function nest<T, E>(core: Task<T, E>) {
    for (let level = 0; level < DEPTH; level++) core = core.provide(storage, `level ${level}`);
    return core;
  }

  it("when the innermost task succeeds, fails, throws or is cancelled", async () => {
    expect(await exitOf(nest(looks("core")).tap(look("next")))).toEqual(okExit());
    expect(await exitOf(nest(Task.err("bad")))).toEqual(errExit("bad"));
    expect(await exitOf(nest(crash()))).toEqual(thrownExit());
    expect(await cancelAt(1, nest(Task.never().onCancel(look("cleanup"))))).toEqual(cancelledExit());
    expect(log).toEqual(["core: level 0", "next: nothing", "cleanup: level 0"]);
  });

  it("when it is cancelled on the way down", async () => {
    const run = begin(nest(looks("core")));
    run.cancel();
    expect([await run.finish(), log]).toEqual([cancelledExit(), []]);
  });

  it("in a recursive block, where each level gets its own value back", async () => {
    const descend: (level: number) => Task<boolean> = Task.fn(function* (level: number) {
      if (level === DEPTH) return ok(true);
      const before = storage.getStore();
      const below = yield* descend(level + 1).provide(storage, String(level));
      return ok(below && storage.getStore() === before);
    });
    expect(await exitOf(descend(0))).toEqual(okExit(true));
  });

  it("in a wide group whose members hand a cleanup outward", async () => {
    const names = Array.from({ length: DEPTH }, (_, index) => String(index));
    const cleanup = Task.defer(() => record(storage.getStore()));
    await exitOf(Task.all(names.map((name) => cleanup.provide(storage, name))));
    expect(log).toEqual(names.toReversed());
  });
});

describe("the storage", () => {
  it("can be anything with a run method, which is called on it once at each run", async () => {
    class Requests {
      run(id: number, callback: () => void) {
        record([this, id]);
        storage.run(`request ${id}`, callback);
      }
    }
    const requests = new Requests();
    const task = after(1, looks("step")).provide(requests, 7);
    expect(log).toEqual([]);
    await exitOf(task);
    expect(log).toEqual([[requests, 7], "step: request 7"]);
  });

  it.each([
    [undefined, "undefined"],
    [null, "null"],
    ["ada", '"ada"'],
    [{ run: 1 }, "run"],
  ])("is refused when the Task is built if it is %j", (wrong, shown) => {
    const build = () => Task.ok().provide(wrong as never, "ada");
    expect(build).toThrow(TypeError);
    expect(build).toThrow(new RegExp(`^provide: expected an AsyncLocalStorage, got .*${shown}`));
  });

  it("fails the run with a defect if its run throws", async () => {
    const task = resource("a").and(mark("step").provide({ run: thrower(BUG) }, 1));
    expect([await exitOf(task), log]).toEqual([thrownExit(), ["release a@0"]]);
  });

  it.each([
    ["never calls", () => undefined],
    ["puts off", (_: number, callback: () => void) => setTimeout(callback, 1)],
  ])("is misuse if its run %s the callback, and the task does not begin", async (_, run) => {
    const { cause } = (await exitOf(mark("step").provide({ run }, 1))) as { cause: unknown };
    expect(String(cause)).toMatch(/^TypeError: provide: expected run to call its callback at once/);
    expect(log).toEqual([]);
  });

  it("runs the task once if its run calls the callback twice", async () => {
    const twice = { run: (_: number, callback: () => void) => [callback, callback].map((call) => call()) };
    expect(await exitOf(mark("step").provide(twice, 1).and(mark("next")))).toEqual(okExit());
    expect(log).toEqual(["step@0", "next@0"]);
  });
});

describe("the types of provide", () => {
  const count: Task<number, "Offline"> = Task.ok(1);

  it("keep the value and the error, also of a union of Tasks", () => {
    expectTypeOf(count.provide(storage, "ada")).toEqualTypeOf<Task<number, "Offline">>();
    const either = Math.random() < 0.5 ? Task.ok("a") : Task.err("Busy");
    expectTypeOf(either.provide(storage, "ada")).toEqualTypeOf<Task<string, "Busy">>();
  });

  it("take the type of the value from the storage", () => {
    const request = new AsyncLocalStorage<{ id: string; role: "admin" | "guest" }>();
    expectTypeOf(request).toExtend<ContextStorage<{ id: string; role: "guest" }>>();
    count.provide(request, { id: "7", role: "guest" });
    // @ts-expect-error -- the storage holds no numbers
    count.provide(storage, 7);
    // @ts-expect-error -- nor undefined
    count.provide(storage, undefined);
    // @ts-expect-error -- the role is missing
    count.provide(request, { id: "7" });
    // @ts-expect-error -- a Map has no run
    expect(() => count.provide(new Map(), "ada")).toThrow(TypeError);
  });
});
