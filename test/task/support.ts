import { type Exit, ok, type RunOptions, Task, type TaskLike } from "tworail";
import { afterEach, beforeEach, expect, vi } from "vitest";

export const STOP = "the reason";
export const BUG = new Error("a bug");
export const OTHER_BUG = new Error("another bug");

export const okExit = (value?: unknown) => ({ kind: "ok", value });
export const errExit = (error: unknown) => ({ kind: "err", error });
export const thrownExit = (cause: unknown = BUG) => ({ kind: "thrown", cause });
export const cancelledExit = (reason: unknown = STOP) => ({ kind: "cancelled", reason });
export const timedOut = (ms: number): unknown => expect.objectContaining({ _tag: "TimedOut", ms });
export const abortError = (): unknown => expect.objectContaining({ name: "AbortError" });

/** What happened in the current test, in order. An entry from `note` ends in the fake time, as in `"a@10"`. */
export const log: unknown[] = [];
export const record = (entry: unknown) => void log.push(entry);
export const note = (text: string) => () => record(`${text}@${performance.now()}`);

/** Gives each test of the file a fake clock at 0 and an empty log, and fails one that leaves a timer. */
export function useFakeClock() {
  beforeEach(() => {
    log.length = 0;
    vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] });
  });
  afterEach(() => {
    const left = vi.getTimerCount();
    // In this order, or a spy on a fake timer would put that timer back.
    vi.restoreAllMocks();
    vi.useRealTimers();
    expect(left, "timers left over").toBe(0);
  });
}

/** Moves the fake clock, and lets all that is due happen. */
export const advance = (ms = 0) => vi.advanceTimersByTimeAsync(ms);

/** Starts a Task. Its `exit` is undefined until it ends, so a hang fails a test at once. */
export function begin<T, E>(task: Task<T, E>, options?: RunOptions) {
  const running = task.start(options);
  const run = {
    exit: undefined as Exit<T, E> | undefined,
    cancel: (reason: unknown = STOP) => void running.cancel(reason),
    /** Runs the clock until no timer is left. */
    async finish() {
      await vi.runAllTimersAsync();
      return run.exit;
    },
  };
  void running.exit.then((exit) => (run.exit = exit));
  return run;
}

export const exitOf = <T, E>(task: Task<T, E>) => begin(task).finish();

/** The exit of a run that is cancelled with `STOP` after `ms`. */
export async function cancelAt<T, E>(ms: number, task: Task<T, E>) {
  const run = begin(task);
  await advance(ms);
  run.cancel();
  return run.finish();
}

/** The exit of a run whose own callbacks can cancel it with `STOP`. */
export function selfCancelled<T, E>(build: (cancel: () => void) => Task<T, E>) {
  const controller = new AbortController();
  const task = build(() => controller.abort(STOP));
  return begin(task, { signal: controller.signal }).finish();
}

/** The `errors` of the AggregateError that a run ended with. */
export function failuresOf(exit: Exit | undefined): unknown[] {
  expect(exit).toEqual(thrownExit(expect.any(AggregateError)));
  return (exit as { cause: AggregateError }).cause.errors as unknown[];
}

export const thrower = (cause: unknown) => (): never => {
  throw cause;
};
export const crash = (cause: unknown = BUG): Task<never> => Task.ok().map(thrower(cause));
export const after = <T = never, E = never>(ms: number, outcome: TaskLike<T, E>) =>
  Task.sleep(ms).and(outcome);
export const mark = (text: string) => Task.ok().tap(note(text));
export const delay = (ms: number) => new Promise<void>((resolve) => setTimeout(resolve, ms));

/** Logs its start, takes `ms`, and ends with `outcome`. Cancelled, it takes 5 ms to clean up and logs that. */
export const job = (name: string, ms: number, outcome: TaskLike = ok(name)) =>
  mark(name)
    .and(after(ms, outcome))
    .onCancel(() => after(5, mark(`${name} stopped`)));

/** Acquires its name, and logs the release. */
export const resource = (name: string) => Task.use(Task.ok(name), note(`release ${name}`));

/** A block that runs the steps in turn. */
export const blockOf = (...steps: Task<unknown, unknown>[]) =>
  Task.gen(function* () {
    for (const step of steps) yield* step;
  });

/** A step that reads its signal, logs the abort, and settles after `ms` whatever happens. */
export const waitedFor = <T>(ms: number, settle: () => T) =>
  Task.try(({ signal }) => {
    signal.addEventListener("abort", () => record(signal.reason));
    return delay(ms).then(settle);
  });

/** Runs `act` and gives the unhandled rejections that it causes, which Vitest does not see. */
export async function unhandledDuring(act: () => unknown) {
  const seen: unknown[] = [];
  const listeners = process.listeners("unhandledRejection");
  process.removeAllListeners("unhandledRejection").on("unhandledRejection", (cause) => seen.push(cause));
  try {
    await act();
    await new Promise(setImmediate);
    return seen;
  } finally {
    process.removeAllListeners("unhandledRejection");
    for (const listener of listeners) process.on("unhandledRejection", listener);
  }
}
