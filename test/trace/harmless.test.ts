import { runInNewContext } from "node:vm";
import { err, ok, Task } from "tworail";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { bareError, callsOf, failer, failureOf, inner, outer, setStackLimit, thrower } from "./support.ts";

const failWith = (error: unknown) => failureOf(outer(Task.sleep(0).and(err(error))));
const nested = (depth: number, task: Task<unknown, unknown>): Task<unknown, unknown> =>
  Array.from({ length: depth }).reduce<Task<unknown, unknown>>((below) => inner(below), task);

describe("a traced error", () => {
  it("is the same object, and only its stack changes", async () => {
    const cause = bareError();
    const error = Object.assign(new Error("outer", { cause }), { code: 7 });
    const { stack, ...before } = Object.getOwnPropertyDescriptors(error);
    expect(await failWith(error)).toBe(error);
    const { stack: traced, ...after } = Object.getOwnPropertyDescriptors(error);
    expect(after).toEqual(before);
    expect([traced?.enumerable, Reflect.ownKeys(error).length]).toEqual([false, 4]);
    expect(callsOf(error)).toMatch(/outer handler$/);
    expect(cause.stack).toBe("Error: bare");
  });

  it("can have its stack replaced, and is then traced by the next run", async () => {
    const error = bareError();
    await failWith(error);
    error.stack = "Error: replaced";
    expect([error.stack, Object.keys(error)]).toEqual(["Error: replaced", []]);
    await failWith(error);
    expect(error.stack).toMatch(/^Error: replaced\n +at async outer.*\n +at async handler.*$/);
  });

  it("keeps a message of several lines, and text that was appended to its stack", async () => {
    const annotate = Task.gen(function* () {
      const error = new Error("first\n  at second\nthird (native)");
      error.stack = `${error.stack}\nCaused by: another`;
      throw error;
    });
    const { stack } = (await failureOf(outer(annotate))) as Error;
    expect(stack).toMatch(/^Error: first\n {2}at second\nthird \(native\)\n[^]*\nCaused by: another/);
  });

  it("may be of another realm", async () => {
    const error = runInNewContext(`Object.assign(new Error(), { stack: "Error" })`) as unknown;
    expect(callsOf(await failWith(error))).toBe("outer handler");
  });

  it("may inherit its stack, which stays hidden and leaves the prototype's alone", async () => {
    const parent = bareError();
    const error = Object.create(parent) as Error;
    await failWith(error);
    expect([callsOf(error), Object.keys(error), parent.stack]).toEqual(["outer handler", [], "Error: bare"]);
  });

  it("shows its blocks to a callback of the run", async () => {
    let seen = "";
    await failureOf(outer(failer().tapErr((error) => void (seen = callsOf(error)))));
    expect(seen).toBe("failer outer");
  });
});

describe("these pass untouched", () => {
  it.each([
    ["a frozen error", () => Object.freeze(bareError())],
    ["a sealed error", () => Object.seal(bareError())],
    ["an object with a stack", () => ({ stack: "Error: plain" })],
    ["an error whose stack is no text", () => Object.assign(new Error(), { stack: [1] })],
    ["an error with no stack", () => Object.assign(new Error(), { stack: undefined })],
  ])("%s", async (_, make) => {
    const error = make();
    const { stack } = error;
    expect(await failWith(error)).toBe(error);
    expect(error.stack).toBe(stack);
  });

  it("an error that was frozen after an earlier run", async () => {
    const error = Object.freeze(await failWith(bareError())) as Error;
    await failWith(error);
    expect(callsOf(error)).toBe("outer handler");
  });

  it("an error whose stack throws, and a revoked proxy", async () => {
    const get = () => {
      throw new Error("no stack");
    };
    const { proxy, revoke } = Proxy.revocable(new Error(), {});
    revoke();
    for (const error of [Object.defineProperty(new Error(), "stack", { get }), proxy]) {
      const result = await outer(err(error)).run();
      expect(!result.ok && result.error === error).toBe(true);
    }
  });

  it("the reason of a cancellation", async () => {
    const reason = bareError();
    await expect(outer(Task.never()).run({ signal: AbortSignal.abort(reason) })).rejects.toBe(reason);
    expect(reason.stack).toBe("Error: bare");
  });
});

describe("Error.stackTraceLimit", () => {
  it.each([
    [0, ""],
    [1, "inner"],
    [4, "inner inner inner outer"],
    [5, "inner inner inner outer handler"],
    [Infinity, "inner inner inner outer handler"],
  ])("of %d allows that many lines, and stays as it is", async (limit, calls) => {
    setStackLimit(limit);
    expect(callsOf(await failureOf(outer(nested(3, Task.err(bareError())))))).toBe(calls);
    expect(Error.stackTraceLimit).toBe(limit);
  });

  it("counts the lines of all the runs that share an error, which then captures no more", async () => {
    setStackLimit(5);
    const shared = bareError();
    for (let run = 0; run < 10; run++) await failWith(shared);
    const capture = vi.spyOn(Error, "captureStackTrace");
    onTestFinished(() => capture.mockRestore());
    await failWith(shared);
    expect(capture).not.toHaveBeenCalled();
    expect(callsOf(shared)).toBe("outer handler outer handler outer");
  });

  it("that cuts off our frames does not make a block appear twice", async () => {
    setStackLimit(2);
    expect(callsOf(await failureOf(outer(failer())))).toBe("failer outer handler");
  });
});

describe("tracing", () => {
  it("captures nothing for a run that succeeds or fails with no Error, and few places in a deep one", async () => {
    setStackLimit(10);
    const capture = vi.spyOn(Error, "captureStackTrace");
    onTestFinished(() => capture.mockRestore());
    await outer(Task.all([inner(Task.sleep(0))])).run();
    await failWith("text");
    expect(capture).not.toHaveBeenCalled();
    await failureOf(nested(5_000, thrower()));
    expect(capture.mock.calls.length).toBeLessThan(25);
  });

  it("finds a waiting block once, however many errors come while it waits", async () => {
    const errors = Array.from({ length: 100 }, bareError);
    const capture = vi.spyOn(Error, "captureStackTrace");
    onTestFinished(() => capture.mockRestore());
    await outer(inner(Task.allSettled(errors.map((error) => Task.sleep(0).and(err(error)))))).run();
    expect(capture).toHaveBeenCalledTimes(2);
    expect(new Set(errors.map(callsOf))).toEqual(new Set(["inner outer"]));
  });

  it("finds a block anew at each yield*", async () => {
    const [first, second] = [bareError(), bareError()];
    await Task.gen(function* twice() {
      yield* Task.err(first).result();
      yield* Task.err(second).result();
    }).run();
    const lineOf = ({ stack }: typeof first) => Number(/twice.*:(\d+):\d+/.exec(stack)?.[1]);
    expect(lineOf(second) - lineOf(first)).toBe(1);
  });

  it("runs no code after a yield without its star", async () => {
    const seen: unknown[] = [];
    const starless = Task.gen(function* starless() {
      yield* Task.ok();
      const recovered = failer().orElse((error) => ok(callsOf(error)));
      seen.push(yield recovered as never);
    });
    await outer(starless).run();
    expect(seen).toEqual(["failer outer"]);
  });

  it("sends nothing to a body that drives a generator by hand", async () => {
    const sent: unknown[] = [];
    function* steps() {
      yield* failer().or(ok("recovered"));
    }
    const driver = Task.gen(function* () {
      const run = steps();
      for (let step = run.next(); !step.done; step = run.next(sent.at(-1))) sent.push(yield step.value);
    });
    expect([await driver.run(), sent]).toEqual([ok(), ["recovered"]]);
  });

  it("sends nothing to a body that is no generator", async () => {
    const sent: unknown[] = [];
    const handMade = Task.gen(() => {
      const steps = failer().or(ok("recovered"))[Symbol.iterator]();
      const next = (value: unknown) => (
        sent.push(value),
        sent.length > 1 ? { done: true } : steps.next(value)
      );
      return { next } as unknown as Generator<never, void>;
    });
    expect([await handMade.run(), sent]).toEqual([ok(), [undefined, "recovered"]]);
  });

  it("leaves a waiting block to go on with the right value, and runs its finally once", async () => {
    const seen: unknown[] = [];
    const waiter = Task.gen(function* () {
      try {
        seen.push(yield* Task.allSettled([failer(), failer()]).map((results) => results.length));
      } finally {
        seen.push("finally");
      }
    });
    await waiter.run();
    expect(seen).toEqual([2, "finally"]);
  });
});
