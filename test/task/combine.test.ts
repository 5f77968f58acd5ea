import { type ConcurrencyOptions, err, ok, Task, type TaskLike } from "tworail";
import { describe, expect, it } from "vitest";
import { advance, after, errExit, exitOf, job, log, okExit, useFakeClock } from "./support.ts";

useFakeClock();

type Members = Task<unknown, unknown>[];
type Combinator = (tasks: Members, options?: ConcurrencyOptions) => Task<unknown, unknown>;

describe("the shape of a collection", () => {
  const symbol = Symbol("key");

  it.each<[string, unknown, (value: number) => unknown]>([
    ["all", Task.all, (value: number) => value],
    ["validate", Task.validate, (value: number) => value],
    ["allSettled", Task.allSettled, (value: number) => ok(value)],
  ])("is kept by %s, with values in input order", async (_name, typed, wrap) => {
    const combine = typed as (collection: unknown) => Task<unknown>;
    const [slow, quick] = [after(20, ok(1)), after(10, ok(2))];
    expect(await exitOf(combine([slow, quick, ok(3)]))).toStrictEqual(okExit([1, 2, 3].map(wrap)));
    expect(await exitOf(combine(new Set([slow, quick])))).toStrictEqual(okExit([1, 2].map(wrap)));
    expect(await exitOf(combine({ slow, [symbol]: quick }))).toStrictEqual(
      okExit({ slow: wrap(1), [symbol]: wrap(2) }),
    );
    expect(await exitOf(combine([]))).toStrictEqual(okExit([]));
    expect(await exitOf(combine({}))).toStrictEqual(okExit({}));
    const odd = (await combine({ ["__proto__"]: ok(1) }).run()).unwrap() as object;
    expect(Object.entries(odd)).toEqual([["__proto__", wrap(1)]]);
  });

  it("is made anew for each run, also of runs that overlap", async () => {
    const task = Task.all(new Set([after(10, ok(1)), ok(2)]), { concurrency: 1 });
    const runs = Promise.all([task.run(), task.run()]);
    await advance(10);
    const [first, second] = await runs;
    expect([first, second]).toEqual([ok([1, 2]), ok([1, 2])]);
    expect(first.unwrap()).not.toBe(second.unwrap());
  });
});

describe("Task.all and Task.traverse", () => {
  it("give the first Err to happen, not the first in order", async () => {
    const tasks = [after(20, err("first in order")), after(10, err("first in time"))];
    expect(await exitOf(Task.all(tasks))).toEqual(errExit("first in time"));
    expect(await exitOf(Task.traverse(tasks, (task) => task))).toEqual(errExit("first in time"));
  });

  it.each<[string, (items: number[]) => unknown, number[]]>([
    ["loses", (items) => items.splice(2), [1, 2]],
    ["gains", (items) => items.length === 4 && items.push(5), [1, 2, 3, 4, 5]],
  ])("give one value for each item taken from an array that %s items", async (_name, change, values) => {
    const items = [1, 2, 3, 4];
    const task = Task.traverse(items, (item) => (change(items), after(10, ok(item))), { concurrency: 1 });
    expect(await exitOf(task)).toStrictEqual(okExit(values));
  });

  it("give the callback each item and its index, and take a Task, a Result or a promise from it", async () => {
    const task = Task.traverse("abc", (item, index) => {
      const result = ok(`${item}${index}`);
      return index === 0 ? after(5, result) : index === 1 ? Promise.resolve(result) : result;
    });
    expect(await exitOf(task)).toEqual(okExit(["a0", "b1", "c2"]));
  });
});

describe("Task.forEach", () => {
  it("takes one item at a time by default, and keeps no values", async () => {
    expect(await exitOf(Task.forEach(["a", "b"], (name, index) => job(`${name}${index}`, 10)))).toStrictEqual(
      okExit(),
    );
    expect(log).toEqual(["a0@0", "b1@10"]);
  });

  it("stops at the first Err", async () => {
    expect(await exitOf(Task.forEach(["a", "b"], (name) => job(name, 10, err(name))))).toEqual(errExit("a"));
    expect(log).toEqual(["a@0"]);
  });
});

describe("Task.allSettled and Task.validate", () => {
  it("go on after an Err", async () => {
    const tasks = [after(20, err("a")), ok(1), after(10, err(["b", "c"]))];
    expect(await exitOf(Task.allSettled(tasks, { concurrency: 1 }))).toEqual(
      okExit([err("a"), ok(1), err(["b", "c"])]),
    );
    const issues = [
      { path: [0], error: "a" },
      { path: [2], error: ["b", "c"] },
    ];
    expect(await exitOf(Task.validate(tasks))).toEqual(errExit({ _tag: "Invalid", issues }));
  });

  it("flatten a member's Invalid under its key", async () => {
    const task = Task.validate({ name: ok("Ada"), lines: Task.validate([ok(1), err("SoldOut")]) });
    expect(await exitOf(task)).toEqual(
      errExit({ _tag: "Invalid", issues: [{ path: ["lines", 1], error: "SoldOut" }] }),
    );
  });
});

describe("Task.race", () => {
  it("ends as the first to end does, Ok or Err", async () => {
    expect(await exitOf(Task.race([after(20, err("slow")), after(10, ok("quick"))]))).toEqual(
      okExit("quick"),
    );
    expect(await exitOf(Task.race(new Set([after(20, ok(1)), after(10, err("quick"))])))).toEqual(
      errExit("quick"),
    );
  });

  it("does not start the rest after a member that ends at once", async () => {
    expect(await exitOf(Task.race([ok(1), job("b", 10)]))).toEqual(okExit(1));
    expect(log).toEqual([]);
  });

  it("keeps the winner when a shielded loser ends too", async () => {
    expect(await exitOf(Task.race([after(20, err("slow")).shield(), after(10, ok(1))]))).toEqual(okExit(1));
  });
});

describe("Task.any", () => {
  it("gives the first Ok to happen", async () => {
    expect(await exitOf(Task.any([err("a"), after(20, ok("slow")), after(10, ok("quick"))]))).toEqual(
      okExit("quick"),
    );
  });

  it("gives all the errors in input order, and none for no Tasks", async () => {
    expect(await exitOf(Task.any([after(20, err("a")), after(10, err("b")), err("c")]))).toStrictEqual(
      errExit(["a", "b", "c"]),
    );
    expect(await exitOf(Task.any([]))).toEqual(errExit([]));
  });
});

describe.each<[string, Combinator, TaskLike]>([
  ["all", Task.all, ok()],
  ["allSettled", Task.allSettled, ok()],
  ["validate", Task.validate, ok()],
  ["any", Task.any, err("next")],
  ["traverse", (tasks, options) => Task.traverse(tasks, (task) => task, options), ok()],
  ["forEach", (tasks, options) => Task.forEach(tasks, (task) => task, options), ok()],
])("the concurrency of %s", (name, combine, outcome) => {
  const jobs = [job("a", 30, outcome), job("b", 10, outcome), job("c", 10, outcome), job("d", 10, outcome)];
  const AT_ONCE = ["a@0", "b@0", "c@0", "d@0"];
  const IN_TURN = ["a@0", "b@30", "c@40", "d@50"];
  const BY_DEFAULT = name === "forEach" ? IN_TURN : AT_ONCE;

  it.each([
    [undefined, BY_DEFAULT],
    [{ concurrency: undefined }, BY_DEFAULT],
    [{ concurrency: Infinity }, AT_ONCE],
    [{ concurrency: 1 }, IN_TURN],
    [{ concurrency: 2 }, ["a@0", "b@0", "c@10", "d@20"]],
  ])("starts each member as soon as %o allows", async (options, starts) => {
    expect(await exitOf(combine(jobs, options))).toBeDefined();
    expect(log).toEqual(starts);
  });

  it("is counted per call, so nested groups do not starve", async () => {
    const inner = combine([job("x", 10, outcome), job("y", 10, outcome)], { concurrency: 1 });
    expect(await exitOf(combine([inner, inner], { concurrency: 2 }))).toBeDefined();
    expect(log).toEqual(["x@0", "x@0", "y@10", "y@10"]);
  });
});
