import { err, ok, RateLimit, Task } from "tworail";
import { matchers } from "tworail/testing";
import { afterEach, beforeEach, describe, expect, it, vi } from "vitest";

expect.extend(matchers);

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

async function flushMicrotasks() {
  for (let turn = 0; turn < 20; turn++) await Promise.resolve();
}

describe.each([
  ["advanceTimersByTimeAsync", (ms: number) => vi.advanceTimersByTimeAsync(ms)],
  [
    "advanceTimersByTime",
    (ms: number) => {
      vi.advanceTimersByTime(ms);
      return flushMicrotasks();
    },
  ],
] as [string, (ms: number) => Promise<unknown>][])("%s", (_, advance) => {
  it("ends a sleep on time", async () => {
    let woke = false;
    const run = Task.sleep(60_000)
      .map(() => (woke = true))
      .run();
    await advance(59_999);
    expect(woke).toBe(false);
    await advance(1);
    expect(woke).toBe(true);
    await expect(run).resolves.toBeOk(true);
  });

  it("ends a timeout on time, and leaves no timer", async () => {
    let cancelled = false;
    const run = Task.sleep(90_000)
      .onCancel(() => (cancelled = true))
      .timeout(60_000)
      .run();
    await advance(59_999);
    expect(cancelled).toBe(false);
    await advance(1);
    await expect(run).resolves.toBeErr(expect.objectContaining({ _tag: "TimedOut", ms: 60_000 }));
    expect(cancelled).toBe(true);
    expect(vi.getTimerCount()).toBe(0);
  });

  it("drives the waits of retry", async () => {
    let attempts = 0;
    const run = Task.from(() => (++attempts < 3 ? err("Busy") : ok(attempts)))
      .retry({ times: 5, delay: 60_000, factor: 2 })
      .run();
    const seen = [];
    for (const ms of [59_999, 1, 119_999, 1]) {
      await advance(ms);
      seen.push(attempts);
    }
    expect(seen).toEqual([1, 2, 2, 3]);
    await expect(run).resolves.toBeOk(3);
  });

  it("drives a RateLimit", async () => {
    const limit = new RateLimit({ limit: 2, per: 60_000 });
    let started = 0;
    const run = Task.traverse([1, 2, 3, 4, 5], () => limit.guard(Task.from(() => ok(++started)))).run();
    const seen = [];
    for (const ms of [59_999, 1, 59_999, 1]) {
      await advance(ms);
      seen.push(started);
    }
    expect(seen).toEqual([2, 4, 4, 5]);
    await expect(run).resolves.toBeOk([1, 2, 3, 4, 5]);
  });
});

it("passes several waits in one asynchronous advance, but only one in a synchronous advance", async () => {
  let attempts = 0;
  const run = Task.from(() => err(++attempts))
    .retry({ times: 4, delay: 100 })
    .run();
  vi.advanceTimersByTime(1_000);
  await flushMicrotasks();
  expect(attempts).toBe(2);
  await vi.advanceTimersByTimeAsync(1_000);
  await expect(run).resolves.toBeErr(5);
});

it("finishes yieldNow and retries with no delay when all timers are run", async () => {
  const run = Task.yieldNow().and(err("Busy")).retry({ times: 2 }).run();
  await vi.runAllTimersAsync();
  await expect(run).resolves.toBeErr("Busy");
});
