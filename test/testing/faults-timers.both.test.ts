import { createRequire } from "node:module";
import { resolve } from "node:path";
import { err, Task } from "tworail";
import { afterEach, expect, it, vi } from "vitest";
import { failureOf } from "./faults.ts";

// The entry point is first loaded under fake timers. In Vitest it is also of the other build than the Tasks.
vi.useFakeTimers();
const { injectFaults } = createRequire(resolve("package.json"))(
  "tworail/testing",
) as typeof import("tworail/testing");
vi.useRealTimers();

afterEach(() => void vi.useRealTimers());

const check = () => undefined;
const slow = Task.try(() => new Promise((done) => setTimeout(done, 60_000)))
  .and(err("Busy"))
  .retry({ times: 1, delay: 60_000 });

it("takes no real time, and does not time out, under fake timers that jump to the next timer", async () => {
  vi.useFakeTimers();
  const isVitest = "stubGlobal" in (vi as object);
  vi.setTimerTickMode(isVitest ? "nextTimerAsync" : ({ mode: "nextAsync" } as never));
  expect(await injectFaults(() => ({ task: slow, check }))).toEqual({ runs: 9 });
  expect(vi.getTimerCount()).toBe(0);
});

it("works under fake timers that advance with real time", async () => {
  // The first option is Vitest's, and the second is Jest's.
  vi.useFakeTimers({ shouldAdvanceTime: true, advanceTimers: true } as object);
  expect(await injectFaults(() => ({ task: Task.sleep(30).timeout(9_000), check }))).toEqual({ runs: 3 });
});

it.each([true, false])(
  "times out in real time under timers that stand still (shared memory: %s)",
  async (shares) => {
    const { SharedArrayBuffer } = globalThis;
    vi.useFakeTimers();
    Object.assign(globalThis, { SharedArrayBuffer: shares ? SharedArrayBuffer : undefined });
    const failure = await failureOf(injectFaults(() => ({ task: Task.sleep(1), check }), { timeout: 20 }));
    Object.assign(globalThis, { SharedArrayBuffer });
    expect(failure.message).toMatch(/after 20 ms[^]*a sleep of 1 ms/);
  },
);
