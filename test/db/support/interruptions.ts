import type { Exit, Task } from "tworail";
import { expect, vi } from "vitest";

export interface Interruptible {
  exit: Promise<Exit>;
  interrupt: () => void;
}

/** Starts a task whose deadline passes when the test says so. */
export function startWithTimeout(task: Task<unknown, unknown>): Interruptible {
  const timers = vi.spyOn(globalThis, "setTimeout");
  const { exit } = task.timeout(3_600_000).start();
  const [fire] = timers.mock.calls[0] as [() => void];
  timers.mockRestore();
  return { exit, interrupt: fire };
}

function startWithSignal(task: Task<unknown, unknown>): Interruptible {
  const controller = new AbortController();
  return { exit: task.start({ signal: controller.signal }).exit, interrupt: () => controller.abort("stop") };
}

/** The two ways to stop a task, each with the exit that it leads to. */
export const interruptions = [
  { way: "a cancellation", start: startWithSignal, stopped: { kind: "cancelled", reason: "stop" } },
  {
    way: "a timeout",
    start: startWithTimeout,
    stopped: { kind: "err", error: expect.objectContaining({ _tag: "TimedOut" }) as unknown },
  },
];
