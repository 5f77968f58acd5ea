import { AsyncLocalStorage } from "node:async_hooks";
import { err, ok, Task, TaskCache, type TaskCacheOptions, type TaskLike } from "tworail";
import { describe, expect, it } from "vitest";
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
  okExit,
  record,
  resource,
  STOP,
  thrower,
  thrownExit,
  timedOut,
  useFakeClock,
} from "./support.ts";

useFakeClock();

/** Each load is a 10 ms job that gives its key and its number, as in `"a1"`. */
function counting(options?: TaskCacheOptions<unknown>) {
  let loads = 0;
  return new TaskCache((key: string) => job(`${key}${++loads}`, 10), options);
}

/** The values of the keys, asked for one after another. */
async function valuesOf(cache: ReturnType<typeof counting>, keys: string) {
  const exit = await exitOf(Task.traverse(keys, (key) => cache.get(key), { concurrency: 1 }));
  return exit?.kind === "ok" ? exit.value.join(" ") : exit;
}

describe("sharing a load", () => {
  it("runs it once for the callers of one key at one time", async () => {
    const cache = counting();
    const early = begin(Task.all([cache.get("a"), cache.get("b"), cache.get("a")]));
    await advance(5);
    expect([await exitOf(cache.get("a")), early.exit]).toEqual([okExit("a1"), okExit(["a1", "b2", "a1"])]);
    expect(await valuesOf(cache, "a")).toBe("a3");
  });

  it("compares keys as a Map does", async () => {
    const cache = new TaskCache((key: unknown) => Task.sleep(1).tap(() => record(key)));
    await exitOf(Task.traverse([NaN, NaN, 1, "1", {}, {}, undefined, undefined], (key) => cache.get(key)));
    expect(log).toEqual([NaN, 1, "1", {}, {}, undefined]);
  });

  it.each<[string, TaskLike, unknown]>([
    ["an Err", err("bad"), errExit("bad")],
    ["a defect", crash(), thrownExit()],
  ])("gives %s to all who wait, and does not keep it", async (_name, outcome, exit) => {
    const cache = new TaskCache(() => job("load", 10, outcome), { ttl: Infinity });
    const first = begin(cache.get());
    expect([await exitOf(Task.all([cache.get(), cache.get()])), first.exit]).toEqual([exit, exit]);
    await exitOf(cache.get());
    expect(log).toEqual(["load@0", "load@10"]);
  });

  it("takes a Result or a promise of one, and a throw is a defect", async () => {
    expect(await exitOf(new TaskCache(() => ok(1)).get())).toEqual(okExit(1));
    expect(await exitOf(new TaskCache(() => Promise.resolve(ok(1))).get())).toEqual(okExit(1));
    expect(await exitOf(new TaskCache(thrower(BUG)).get())).toEqual(thrownExit());
  });

  it("is a scope, whose failed cleanup keeps the value from being kept", async () => {
    const cache = new TaskCache(() => resource("file").and(Task.defer(thrower(BUG))), { ttl: Infinity });
    await exitOf(blockOf(cache.get().catchThrown().result(), mark("after")));
    expect([await exitOf(cache.get()), log]).toEqual([
      thrownExit(),
      ["release file@0", "after@0", "release file@0"],
    ]);
  });

  it("runs in the context of its first caller, also after that has left", async () => {
    const storage = new AsyncLocalStorage<string>();
    const store = () => storage.getStore();
    const cache = new TaskCache(() => Task.sleep(10).map(store));
    begin(cache.get().provide(storage, "first").timeout(1));
    const second = cache.get().zip(Task.try(store)).provide(storage, "second");
    expect(await exitOf(second)).toEqual(okExit(["first", "second"]));
  });

  it("has the blocks of its first caller in a stack only while that waits", async () => {
    const cache = new TaskCache(() => Task.sleep(10).andThen(() => err(new Error("late"))));
    const asking = Task.fn(function* firstCaller(ms: number) {
      yield* cache.get().timeout(ms).or(Task.sleep(20));
    });
    const stackOfSecond = async (ms: number) => {
      begin(asking(ms));
      begin(cache.get().timeout(1));
      const exit = await exitOf(cache.get());
      return exit?.kind === "err" && exit.error.stack;
    };
    expect(await stackOfSecond(50)).toContain("firstCaller");
    expect(await stackOfSecond(5)).not.toContain("firstCaller");
  });

  it("may get other keys", async () => {
    const fibonacci: TaskCache<number, number> = new TaskCache(
      (n: number) =>
        n < 2 ? ok(n) : Task.all([fibonacci.get(n - 1), fibonacci.get(n - 2)]).map(([a, b]) => a + b),
      { ttl: Infinity },
    );
    expect(await exitOf(fibonacci.get(70))).toEqual(okExit(190_392_490_709_135));
  });

  it.each([1, 3])("refuses a cycle of %d keys, which would never end", async (length) => {
    const cache: TaskCache<number, never> = new TaskCache((n: number) => cache.get((n + 1) % length));
    const message =
      "TaskCache.get: expected a key whose load is not waiting for this one, got 0. It would never end.";
    expect(await exitOf(cache.get(0))).toEqual(thrownExit(new TypeError(message)));
  });
});

describe("a cancelled caller", () => {
  it("leaves at once, and the others go on", async () => {
    const cache = counting();
    const first = begin(cache.get("a").timeout(2));
    const second = begin(cache.get("a"));
    await advance(2);
    expect(first.exit).toEqual(errExit(timedOut(2)));
    expect([await second.finish(), log]).toEqual([okExit("a1"), ["a1@0"]]);
  });

  it("if it is the last, waits for the load's cleanup, while a later caller starts afresh", async () => {
    const cache = counting();
    const run = begin(cache.get("a"));
    run.cancel();
    await advance(1);
    const later = begin(cache.get("a"));
    await advance(3);
    expect(run.exit).toBeUndefined();
    await advance(1);
    expect(run.exit).toEqual(cancelledExit());
    expect([await exitOf(cache.get("a")), later.exit]).toEqual([okExit("a2"), okExit("a2")]);
    expect(log).toEqual(["a1@0", "a2@1", "a1 stopped@5"]);
  });

  it("gives the load its reason, and gets a defect of its cleanup", async () => {
    const cache = new TaskCache(() => Task.never().onCancel((reason) => (record(reason), after(1, crash()))));
    expect([failuresOf(await cancelAt(1, cache.get())), log]).toEqual([[STOP, BUG], [STOP]]);
  });

  it("gets a defect that came before it could leave", async () => {
    const cache = new TaskCache(() =>
      Task.sleep(1)
        .tap(() => run.cancel())
        .and(crash()),
    );
    const run: ReturnType<typeof begin> = begin(cache.get());
    expect(failuresOf(await run.finish())).toEqual([STOP, BUG]);
  });
});

describe("keeping values", () => {
  it("keeps an Ok for `ttl` from the end of its load, however often it is used", async () => {
    const cache = counting({ ttl: 20 });
    await valuesOf(cache, "a");
    await advance(19);
    expect(await valuesOf(cache, "a")).toBe("a1");
    await advance(1);
    expect(await valuesOf(cache, "aa")).toBe("a2 a2");
  });

  it("asks a function how long to keep each, and gives no room to one that is not kept", async () => {
    const cache = counting({ ttl: (value) => (value === "a1" ? Infinity : 0), max: 1 });
    expect(await valuesOf(cache, "abba")).toBe("a1 b2 b3 a1");
  });

  it("drops the least recently used beyond `max`", async () => {
    expect(await valuesOf(counting({ ttl: Infinity, max: 2 }), "abacab")).toBe("a1 b2 a1 c3 a1 b4");
  });

  it("keeps 1,000 by default", async () => {
    const cache = new TaskCache((key: number) => ok(log.push(key)), { ttl: Infinity });
    await exitOf(Task.forEach([...Array(1_001).keys(), 1, 0], (key) => cache.get(key)));
    expect(log.slice(1_000)).toEqual([1_000, 0]);
  });

  it("forgets one key, or all, and has their room again", async () => {
    const cache = counting({ ttl: Infinity, max: 2 });
    await valuesOf(cache, "ab");
    cache.delete("b");
    cache.delete("unknown");
    expect(await valuesOf(cache, "bab")).toBe("b3 a1 b3");
    cache.clear();
    expect(await valuesOf(cache, "abab")).toBe("a4 b5 a4 b5");
  });

  it.each(["delete", "clear"] as const)(
    "after %s, a load answers its callers and nobody else",
    async (forget) => {
      const cache = counting({ ttl: Infinity });
      const old = begin(cache.get("a"));
      await advance(5);
      cache[forget]("a");
      const fresh = begin(cache.get("a"));
      await advance(7);
      expect([await valuesOf(cache, "aa"), old.exit, fresh.exit]).toEqual([
        "a2 a2",
        okExit("a1"),
        okExit("a2"),
      ]);
    },
  );

  it("deletes by value only that kept value, and leaves a load alone", async () => {
    const cache = counting({ ttl: Infinity });
    await valuesOf(cache, "a");
    cache.delete("a", undefined);
    expect(await valuesOf(cache, "a")).toBe("a1");
    const refresh = Task.ok()
      .tap(() => cache.delete("a", "a1"))
      .and(cache.get("a"));
    expect(await exitOf(Task.all([refresh, refresh, after(50, refresh)]))).toEqual(
      okExit(["a2", "a2", "a2"]),
    );
  });
});
