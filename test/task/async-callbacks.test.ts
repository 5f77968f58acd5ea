// Making a callback `async` either changes nothing or is misuse.
import { err, ok, Task } from "tworail";
import { describe, expect, it } from "vitest";
import { after, errExit, exitOf, log, mark, okExit, thrownExit, useFakeClock } from "./support.ts";

useFakeClock();

describe.each<[string, (effect: () => never) => Task<unknown, unknown>]>([
  ["finally", (effect) => Task.ok().finally(effect)],
  ["onCancel", (effect) => Task.race([Task.never().onCancel(effect), Task.ok()])],
  ["Task.defer", (effect) => Task.defer(effect)],
  ["Task.use", (effect) => Task.use(ok(), effect)],
  ["tap", (effect) => Task.ok().tap(effect)],
  ["tapErr", (effect) => Task.err("bad").tapErr(effect).or(ok())],
  ["a fork's stop", (effect) => Task.ok().fork({ stop: effect }).toVoid()],
  ["a callback's stop", (effect) => Task.fromCallback((done) => (done(ok()), effect))],
])("an async callback of %s", (_name, build) => {
  const returning = (value: unknown) => build((async () => value) as () => never);

  it("has its Task run", async () => {
    expect([await exitOf(returning(after(5, mark("ran")))), log]).toEqual([okExit(), ["ran@5"]]);
  });

  it("has its Err made a defect", async () => {
    for (const failure of [err("FlushFailed"), Task.err("FlushFailed")]) {
      const exit = await exitOf(returning(failure));
      const cause = exit?.kind === "thrown" && exit.cause;
      expect(cause instanceof AggregateError ? cause.errors.at(-1) : cause).toBe("FlushFailed");
    }
  });
});

it("refuses an async cleanup that can fail when it is compiled", async () => {
  // @ts-expect-error -- its Task can fail
  const task = Task.ok().finally(async () => Task.err("FlushFailed"));
  expect(await exitOf(task)).toEqual(thrownExit("FlushFailed"));
});

it.each<[string, (test: () => never) => Task<unknown, unknown>]>([
  ["filter", (test) => Task.ok().filter(test, "bad")],
  ["tapIf", (test) => Task.ok().tapIf(test, () => mark("tapped"))],
  ["tapErrIf", (test) => Task.err("bad").tapErrIf(test, () => mark("tapped"))],
  ["retry", (test) => Task.err("bad").retry({ times: 1, when: test })],
  ["retry", (test) => Task.err("bad").retry({ times: 1, delay: test })],
  ["repeat", (test) => Task.ok().repeat({ every: 1, until: test })],
  ["Task.fromCallback", (test) => Task.fromCallback(test)],
])("refuses a promise from the callback of %s", async (name, build) => {
  const exit = await exitOf(build((() => Promise.reject(new Error("never unhandled"))) as () => never));
  const message: unknown = expect.stringMatching(new RegExp(`^${name}: expected .*, got .*a promise`));
  expect([exit, log]).toEqual([thrownExit(expect.objectContaining({ name: "TypeError", message })), []]);
});

it("takes the promise of a callback that makes a payload as that payload", async () => {
  const promise = Promise.resolve("later");
  expect(await exitOf(Task.ok().map(() => promise))).toEqual(okExit(promise));
  expect(await exitOf(Task.err("bad").mapErr(() => promise))).toEqual(errExit(promise));
});
