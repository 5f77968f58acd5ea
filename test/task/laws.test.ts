import fc from "fast-check";
import { err, ok, Task } from "tworail";
import { describe, expect, it } from "vitest";
import { crash, log, record } from "./support.ts";

type Subject = Task<number, string>;
type Step = (n: number) => Subject;

/** A Task that logs its name, perhaps waits, and then succeeds, fails or throws. */
const tasks: fc.Arbitrary<Subject> = fc
  .tuple(fc.integer(), fc.boolean(), fc.constantFrom("ok", "ok", "ok", "err", "throw"))
  .map(([n, waits, ending]) => {
    const start = Task.ok(n)
      .tap(record)
      .tap(() => (waits ? Promise.resolve() : undefined));
    return start.andThen(() => (ending === "ok" ? ok(n) : ending === "err" ? err(`e${n}`) : crash(n)));
  });
const functions = fc.func(fc.integer()).map((f) => (n: number) => f(n));
const steps = fc.func(tasks).map(
  (f): Step =>
    (n) =>
      f(n),
);
const wrapped = fc.tuple(tasks, functions).map(([task, f]) => task.map(() => f));

async function observe(task: Subject) {
  log.length = 0;
  return { exit: await task.start().exit, effects: [...log] };
}

/** Two Tasks are the same if they have the same effects in the same order, and the same exit. */
function law<Args extends [unknown, ...unknown[]]>(
  name: string,
  inputs: { [K in keyof Args]: fc.Arbitrary<Args[K]> },
  sides: (...args: Args) => [Subject, Subject],
) {
  it(name, () =>
    fc.assert(
      fc.asyncProperty(fc.tuple<Args>(...inputs), async (args) => {
        const [left, right] = sides(...args);
        expect(await observe(left)).toEqual(await observe(right));
      }),
    ),
  );
}

const identity = (n: number) => n;

describe("Task is a functor", () => {
  law("keeps identity", [tasks], (t) => [t.map(identity), t]);
  law("keeps composition", [tasks, functions, functions], (t, f, g) => [
    t.map(f).map(g),
    t.map((n) => g(f(n))),
  ]);
  law("maps both sides as it does each in turn", [tasks, functions], (t, f) => [
    t.mapBoth(f, (e) => e + "!"),
    t.mapErr((e) => e + "!").map(f),
  ]);
});

describe("Task is a monad", () => {
  law("has a left identity", [fc.integer(), steps], (n, f) => [Task.ok(n).andThen(f), f(n)]);
  law("has a right identity", [tasks], (t) => [t.andThen((n) => Task.ok(n)), t]);
  law("is associative", [tasks, steps, steps], (t, f, g) => [
    t.andThen(f).andThen(g),
    t.andThen((n) => f(n).andThen(g)),
  ]);
  law("binds as it maps and flattens", [tasks, steps], (t, f) => [t.andThen(f), t.map(f).flatten()]);
  law("binds as a block does", [tasks, steps], (t, f) => [
    t.andThen(f),
    Task.gen(function* () {
      return f(yield* t);
    }),
  ]);
  law("recovers associatively", [tasks, tasks, tasks], (a, b, c) => [a.or(b).or(c), a.or(b.or(c))]);
  law("has Task.err as the identity of orElse", [tasks], (t) => [t.orElse((e) => Task.err(e)), t]);
});

describe("Task is an applicative", () => {
  law("keeps identity", [tasks], (t) => [Task.apply(Task.ok(identity), t), t]);
  law("is a homomorphism", [functions, fc.integer()], (f, n) => [
    Task.apply(Task.ok(f), Task.ok(n)),
    Task.ok(f(n)),
  ]);
  law("allows interchange", [wrapped, fc.integer()], (u, n) => [
    Task.apply(u, Task.ok(n)),
    Task.apply(
      Task.ok((f: typeof identity) => f(n)),
      u,
    ),
  ]);
  law("keeps composition", [wrapped, wrapped, tasks], (u, v, w) => {
    const compose = Task.ok((f: typeof identity) => (g: typeof identity) => (n: number) => f(g(n)));
    return [Task.apply(Task.apply(Task.apply(compose, u), v), w), Task.apply(u, Task.apply(v, w))];
  });
  law("zips as Task.all does, one at a time", [tasks, tasks], (a, b) => [
    a.zip(b).map(([x, y]) => x - y),
    Task.all([a, b], { concurrency: 1 }).map(([x, y]) => x - y),
  ]);
});
