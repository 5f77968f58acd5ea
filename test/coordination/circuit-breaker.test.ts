import { CircuitBreaker, type CircuitBreakerOptions, err, ok, Task, type TaskLike } from "tworail";
import { describe, expect, it, vi } from "vitest";
import {
  advance,
  after,
  begin,
  BUG,
  cancelAt,
  crash,
  errExit,
  exitOf,
  log,
  mark,
  okExit,
  tagged,
  thrower,
  thrownExit,
  useFakeClock,
} from "./support.ts";

useFakeClock();

const breakerOf = (options?: Partial<CircuitBreakerOptions>) =>
  new CircuitBreaker({ failures: 2, cooldown: 100, ...options });
const refused = (ms: number) => errExit(tagged("CircuitOpen", { ms }));
const bad = err("bad");

async function stateAfter(breaker: CircuitBreaker, ...calls: TaskLike[]) {
  for (const call of calls) await exitOf(breaker.guard(call));
  return breaker.state;
}

async function halfOpen(options?: Partial<CircuitBreakerOptions>) {
  const breaker = breakerOf(options);
  await stateAfter(breaker, crash(), crash());
  await advance(100);
  return breaker;
}

describe("a closed CircuitBreaker", () => {
  it.each<[string, TaskLike[], string]>([
    ["one failure", [bad], "closed"],
    ["two Errs", [bad, bad], "open"],
    ["a defect and an Err", [crash(), bad], "open"],
    ["failures with an Ok between them", [bad, ok(), bad], "closed"],
    ["failures with an Err between them that `when` refuses", [bad, err("NotFound"), bad], "closed"],
    ["two timeouts inside the guard", [Task.never().timeout(1), Task.never().timeout(1)], "open"],
  ])("after %s", async (_name, calls, state) => {
    expect(await stateAfter(breakerOf({ when: (error) => error !== "NotFound" }), ...calls)).toBe(state);
  });

  it("passes every outcome on", async () => {
    const breaker = breakerOf();
    expect(await exitOf(breaker.guard(ok(1)))).toEqual(okExit(1));
    expect(await exitOf(breaker.guard(bad))).toEqual(errExit("bad"));
    expect(await exitOf(breaker.guard(crash()))).toEqual(thrownExit());
  });

  it("counts a cancelled call as neither a failure nor a success", async () => {
    const breaker = breakerOf();
    await stateAfter(breaker, bad);
    await exitOf(breaker.guard(Task.never()).timeout(1));
    await cancelAt(1, breaker.guard(Task.never().onCancel(thrower(BUG))));
    expect([breaker.state, await stateAfter(breaker, bad)]).toEqual(["closed", "open"]);
  });
});

describe("an open CircuitBreaker", () => {
  it("refuses calls with the time that is left, and holds no timer", async () => {
    const breaker = breakerOf();
    await stateAfter(breaker, bad, bad);
    expect([vi.getTimerCount(), await exitOf(breaker.guard(mark("called")))]).toEqual([0, refused(100)]);
    await advance(99);
    expect([await exitOf(breaker.guard(mark("called"))), breaker.state, log]).toEqual([
      refused(1),
      "open",
      [],
    ]);
    await advance(1);
    expect(breaker.state).toBe("half-open");
  });

  it.each([ok(), bad])("does not count the %s of a call that began before it opened", async (outcome) => {
    const breaker = breakerOf({ failures: 1 });
    begin(breaker.guard(after(50, outcome)));
    await stateAfter(breaker, bad);
    expect(await exitOf(breaker.guard(ok()))).toEqual(refused(50));
  });
});

describe("a half-open CircuitBreaker", () => {
  it("lets one call through, and starts counting afresh if that succeeds", async () => {
    const breaker = await halfOpen();
    begin(breaker.guard(Task.sleep(10)));
    expect(breaker.state).toBe("half-open");
    expect(await exitOf(breaker.guard(ok()))).toEqual(refused(0));
    expect([await stateAfter(breaker, bad), await stateAfter(breaker, bad)]).toEqual(["closed", "open"]);
  });

  it("reopens for a whole cooldown if the trial fails", async () => {
    const breaker = await halfOpen();
    await stateAfter(breaker, after(10, bad));
    expect(await exitOf(breaker.guard(ok()))).toEqual(refused(100));
  });

  it("gives the turn of a cancelled trial to the next call", async () => {
    const breaker = await halfOpen();
    await cancelAt(1, breaker.guard(Task.never()));
    expect([breaker.state, await stateAfter(breaker, ok())]).toEqual(["half-open", "closed"]);
  });

  it("takes a throw from `when` as a defect of the trial", async () => {
    const breaker = await halfOpen({ when: thrower(BUG) });
    expect([await exitOf(breaker.guard(bad)), breaker.state]).toEqual([thrownExit(), "open"]);
  });
});
