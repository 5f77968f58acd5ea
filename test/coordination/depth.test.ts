import { Channel, ok, RateLimit, Semaphore, Task, TaskCache } from "tworail";
import { expect, it } from "vitest";

const MANY = 30_000;
const numbers = Array.from({ length: MANY }, (_, index) => index);

function chain(last: Task<number>) {
  const cache: TaskCache<number, number> = new TaskCache((n: number) =>
    n === 0 ? last : cache.get(n - 1).map((sum) => sum + 1),
  );
  return cache.get(MANY);
}

it("a TaskCache gets other keys to any depth", async () => {
  expect(await chain(Task.ok(0)).run()).toEqual(ok(MANY));
});

it("a cancellation reaches the deepest load, whose defect comes back", async () => {
  const bug = new Error("a bug");
  const running = chain(Task.never().onCancel(() => Promise.reject(bug))).start();
  expect(await running.cancel("stop")).toMatchObject({ kind: "thrown", cause: { errors: ["stop", bug] } });
});

it("any number of waiters are served in constant stack", async () => {
  const channel = new Channel<number>(1);
  const semaphore = new Semaphore(1);
  const rate = new RateLimit({ limit: Infinity, per: 1 });
  const sent = Task.traverse(numbers, (n) => semaphore.guard(rate.guard(channel.send(n))));
  const [, received] = (
    await Task.all([sent, Task.traverse(numbers, () => channel.receive())]).run()
  ).unwrap();
  expect(received).toEqual(numbers);
});
