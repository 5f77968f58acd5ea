import { Channel, CircuitBreaker, err, ok, RateLimit, Semaphore, TaskCache } from "tworail";
import { expect, it } from "vitest";

const bad = (value: unknown) => value as never;
const breaker = (options: object) => new CircuitBreaker({ failures: 1, cooldown: 1, ...options });
const COUNT = "to be an integer of at least 1, or Infinity";
const TIME = "to be a number of milliseconds";

it.each<[string, () => unknown]>([
  [`RangeError: Channel: expected capacity ${COUNT}, got 0.`, () => new Channel(0)],
  [`TypeError: Channel: expected capacity ${COUNT}, got undefined.`, () => new Channel(bad(undefined))],
  [`RangeError: Semaphore: expected permits ${COUNT}, got 0.`, () => new Semaphore(0)],
  [
    `RangeError: Semaphore.guard: expected permits ${COUNT}, got 1.5.`,
    () => new Semaphore(2).guard(ok(), { permits: 1.5 }),
  ],
  [
    "RangeError: Semaphore.guard: expected permits to be at most the 2 that it has, got 3.",
    () => new Semaphore(2).guard(ok(), { permits: 3 }),
  ],
  [
    "TypeError: Semaphore.guard: expected options such as { permits: 2 }, got 2.",
    () => new Semaphore(2).guard(ok(), bad(2)),
  ],
  [
    "TypeError: RateLimit: expected options such as { limit: 10, per: 1000 }, got 1.",
    () => new RateLimit(bad(1)),
  ],
  [`RangeError: RateLimit: expected limit ${COUNT}, got 0.`, () => new RateLimit({ limit: 0, per: 1 })],
  [`RangeError: RateLimit: expected per ${TIME}, got NaN.`, () => new RateLimit({ limit: 1, per: NaN })],
  [
    "TypeError: RateLimit.guard: expected a Task or a Result, got 1.",
    () => new RateLimit({ limit: 1, per: 1 }).guard(bad(1)),
  ],
  [
    `TypeError: RateLimit.pause: expected ms ${TIME}, got "5".`,
    () => new RateLimit({ limit: 1, per: 1 }).pause(bad("5")),
  ],
  ["TypeError: TaskCache: expected a function, got Ok(1).", () => new TaskCache(bad(ok(1)))],
  [
    "TypeError: TaskCache: expected options such as { ttl: 60000 }, got 5.",
    () => new TaskCache(() => ok(), bad(5)),
  ],
  [`RangeError: TaskCache: expected ttl ${TIME}, got NaN.`, () => new TaskCache(() => ok(), { ttl: NaN })],
  [`RangeError: TaskCache: expected max ${COUNT}, got 0.`, () => new TaskCache(() => ok(), { max: 0 })],
  [
    "TypeError: CircuitBreaker: expected options such as { failures: 5, cooldown: 30000 }, got 5.",
    () => new CircuitBreaker(bad(5)),
  ],
  [`RangeError: CircuitBreaker: expected failures ${COUNT}, got 0.`, () => breaker({ failures: 0 })],
  [
    `TypeError: CircuitBreaker: expected cooldown ${TIME}, got undefined.`,
    () => breaker({ cooldown: undefined }),
  ],
  ["TypeError: CircuitBreaker: expected a function, got true.", () => breaker({ when: true })],
  [
    "TypeError: CircuitBreaker.guard: expected a Task or a Result, got a promise.",
    () => breaker({}).guard(bad(Promise.resolve())),
  ],
])("throws at once: %s", (text, call) => {
  const [name, message] = text.split(/: (.*)/);
  expect(call).toThrow(message);
  expect(call).toThrow(expect.objectContaining({ name }));
});

it.each([
  ["TaskCache: expected a Task or a Result, got 1.", new TaskCache(() => bad(1)).get()],
  [
    `TaskCache: expected ttl() ${TIME}, got a promise.`,
    new TaskCache(() => ok(), { ttl: () => bad(Promise.resolve(1)) }).get(),
  ],
  [
    "CircuitBreaker: expected a synchronous function, got one that returned a promise.",
    breaker({ when: () => Promise.resolve(false) }).guard(err("bad")),
  ],
])("is a defect of the run: %s", async (message, task) => {
  await expect(task.run()).rejects.toThrow(message);
});
