import { Task, TimedOut } from "tworail";
import { afterEach, beforeEach, expect, it, vi } from "vitest";
import { callsOf, failureOf, inner, outer } from "./support.ts";

const first = Task.fn(function* first(ms: number) {
  yield* Task.sleep(ms);
});
const second = Task.fn(function* second() {
  yield* Task.never();
});

// With the date stopped, only a timer ends a timeout, so a slow machine still reaches the wait first.
beforeEach(() => void vi.useFakeTimers({ toFake: ["Date"] }));
afterEach(() => void vi.useRealTimers());

it("says the limit in the default message, which the plain form leaves out", async () => {
  const error = (await failureOf(Task.never().timeout(2))) as TimedOut;
  expect(error.stack).toMatch(/^TimedOut: Timed out after 2 ms\n +at async handler.*$/);
  expect(JSON.stringify(error)).toBe('{"_tag":"TimedOut","message":"TimedOut","ms":2}');
});

it("keeps a given message, a cause and further fields", () => {
  const fields = { ms: 5, message: "Too slow", cause: "secret", url: "/a", name: "ignored" };
  const error = new TimedOut(fields);
  expect([error.name, error.cause]).toEqual(["TimedOut", "secret"]);
  expect(error.toJSON()).toStrictEqual({ _tag: "TimedOut", message: "Too slow", ms: 5, url: "/a" });
});

it("shows where the work was waiting at the deadline, then the callers", async () => {
  const work = inner(second()).finally(() => first(1));
  expect(callsOf(await failureOf(outer(work.timeout(1))))).toBe("second inner outer handler");
});

it("shows a group's oldest running member, also where a younger one has taken an earlier slot", async () => {
  const work = Task.all(
    [Task.ok(), first(0), inner(Task.all([second(), first(Infinity)])), first(Infinity)],
    {
      concurrency: 2,
    },
  );
  expect(callsOf(await failureOf(outer(work.timeout(30))))).toBe("second inner outer handler");
});

it("shows a fork that keeps its scope from ending", async () => {
  const forker = Task.gen(function* () {
    yield* first(30).shield().fork();
  });
  expect(callsOf(await failureOf(outer(forker.and(Task.never()).timeout(1))))).toBe("first outer handler");
});

it("shows where a fork was when its grace period ended", async () => {
  const forker = Task.gen(function* () {
    yield* second().fork({ stop: () => undefined, grace: 1 });
  });
  expect(callsOf(await failureOf(outer(forker)))).toBe("second outer handler");
});
