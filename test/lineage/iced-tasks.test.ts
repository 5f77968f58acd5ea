import { ok, Result, Task } from "tworail";
import { expect, it } from "vitest";
import { bad, half, tracer } from "./support.ts";

it("Cold tasks", async () => {
  let runs = 0;
  const step = Task.try(({ signal }) => (signal.aborted ? 0 : ++runs));
  const times = Task.fn(function* (n: number) {
    return ok(n * (yield* step));
  });
  const task = Task.gen(function* () {
    return times(10);
  });
  expect(runs).toBe(0);
  expect([await task.run(), await task.run()]).toEqual([ok(10), ok(20)]);
});

it("The current token", async () => {
  let token: AbortSignal | undefined;
  const running = Task.signal()
    .tap((signal) => (token = signal))
    .and(Task.never())
    .start();
  expect(token?.aborted).toBe(false);
  await running.cancel("stop");
  expect(token?.reason).toBe("stop");
});

it("Task basics", async () => {
  const four = Task.ok(4)
    .map((n) => n * 2)
    .andThen(half);
  expect(await Task.apply(Task.ok(Math.sqrt), four).run()).toEqual(ok(2));
});

it("Pairs of tasks", async () => {
  const { log, traced } = tracer();
  expect(await traced("a").zip(traced("b")).run()).toEqual(ok(["a", "b"]));
  expect(await Task.all([traced("c"), traced("d")]).run()).toEqual(ok(["c", "d"]));
  expect(log.join("")).toBe("+a-a+b-b+c+d-c-d");
});

it("Finish all, then fail", async () => {
  const { log, traced } = tracer();
  const tasks = [traced("a").and(bad), traced("b"), traced("c")];
  expect(await Task.allSettled(tasks, { concurrency: 2 }).andThen(Result.all).run()).toEqual(bad);
  expect(log.slice(0, 3)).toEqual(["+a", "+b", "-a"]);
  expect(log).toContain("-c");
});

it("One at a time", async () => {
  const { log, traced } = tracer();
  expect(await Task.all([traced("a"), traced("b")], { concurrency: 1 }).run()).toEqual(ok(["a", "b"]));
  expect(log.join("")).toBe("+a-a+b-b");
});

it("Unit tasks", async () => {
  const unit: Task<void> = Task.ok(1).toVoid();
  expect(await unit.run()).toEqual(ok());
});

it("Cheap tasks", async () => {
  let seen = 0;
  const result = Task.try(() => 1)
    .map((n) => (seen = n + 1))
    .run();
  expect(seen).toBe(2);
  expect(await result).toEqual(ok(2));
});
