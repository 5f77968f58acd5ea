import { AsyncLocalStorage } from "node:async_hooks";
import { createRequire } from "node:module";
import { err, ok, requireTrue, Semaphore, Task, TaskGroup } from "tworail";
import { transaction } from "tworail/db";
import { beforeEach, describe, expect, it } from "vitest";
import {
  bareError,
  callsOf,
  failer,
  failureOf,
  inner,
  outcomeOf,
  outer,
  setStackLimit,
  thrower,
} from "./support.ts";

const callsAfter = async (task: Task<unknown, unknown>) => callsOf(await failureOf(task));

// With the larger limit, an error's own stack reaches the callers of a run that has not yet waited.
describe.each([10, 100])("with a stack limit of %i", (limit) => {
  beforeEach(() => setStackLimit(limit));

  const ways: [string, (task: Task<void, unknown>) => Task<unknown, unknown>][] = [
    ["nothing", (task) => task],
    ["Task.all", (task) => Task.all([Task.never(), task])],
    ["Task.race", (task) => Task.race([Task.never(), task])],
    ["nested groups", (task) => Task.traverse([1], () => Task.forEach([1], () => task))],
    ["retry", (task) => task.retry({ times: 2 })],
    ["timeout and shield", (task) => task.shield().timeout(60_000)],
    ["abandonable", (task) => task.abandonable()],
    ["a Semaphore", (task) => new Semaphore(1).guard(task)],
    ["provide", (task) => task.provide(new AsyncLocalStorage(), 1)],
    ["a slow cleanup", (task) => task.finally(() => Task.sleep(1))],
  ];
  it.each(ways)("a failure lists each waiting block, innermost first, through %s", async (_, through) => {
    expect(await callsAfter(outer(through(inner(thrower()))))).toBe("thrower inner outer handler");
    expect(await callsAfter(outer(through(inner(failer()))))).toBe("failer inner outer handler");
  });

  it("a fork lists the callers of the block that forked", async () => {
    const forker = Task.fn(function* forker() {
      yield* inner(thrower()).fork().timeout(60_000);
      yield* Task.never();
    });
    expect(await callsAfter(outer(forker()))).toBe("thrower inner outer handler");
  });

  it("a cleanup lists the callers of the block that has ended", async () => {
    const owner = Task.gen(function* owner() {
      yield* Task.defer(() => thrower());
    });
    expect(await callsAfter(outer(owner))).toBe("thrower outer handler");
  });

  it("a block that has returned gives no line", async () => {
    const returner = Task.gen(function* returner() {
      return failer();
    });
    expect(await callsAfter(outer(returner))).toBe("failer outer handler");
  });

  it("a block lists the plain generator that it delegates to", async () => {
    function* helper() {
      yield* thrower();
    }
    const user = Task.gen(function* user() {
      yield* helper();
    });
    expect(await callsAfter(user)).toBe("thrower helper user handler");
  });

  it("a block that yields an Err made elsewhere is listed", async () => {
    const failure = err(bareError());
    const user = Task.gen(function* user() {
      yield* failure;
    });
    expect(await callsAfter(outer(user))).toBe("user outer handler");
  });

  it("each of nested runs adds its blocks and callers", async () => {
    const atOnce = Task.gen(function* atOnce() {
      throw new Error("a bug");
    });
    const nest = (task: Task<unknown, unknown>) =>
      Task.from(async function step() {
        const result = await inner(task).run();
        return result;
      });
    expect(await callsAfter(outer(nest(thrower())))).toBe("thrower inner step outer handler");
    expect(await callsAfter(outer(nest(atOnce)))).toBe("atOnce inner step outer handler");
  });

  it("a run that joins another adds its own", async () => {
    expect(await callsAfter(outer(inner(thrower()).start().join()))).toBe("thrower inner outer handler");
  });

  it("our AggregateError is traced, and each of its members", async () => {
    const error = (await failureOf(outer(inner(failer().finally(() => thrower()))))) as AggregateError;
    expect([error, ...(error.errors as Error[])].map(callsOf)).toEqual([
      "inner outer handler",
      "failer inner outer",
      "thrower inner outer",
    ]);
  });

  it("a TaskGroup's run lists its callers", async () => {
    const error = await outcomeOf(async function handler() {
      await new TaskGroup().run(outer(thrower()));
    });
    expect(callsOf(error)).toBe("thrower outer handler");
  });

  it("a run that fails at once lists callers that do not await it", async () => {
    const plain = () => outer(err(bareError())).orThrow().run();
    const error = await outcomeOf(async function handler() {
      await plain();
    });
    expect(callsOf(error)).toBe("outer plain handler");
  });

  it("a block of the other build is listed", async () => {
    const other = createRequire(import.meta.url)("tworail") as typeof import("tworail");
    const foreign = other.Task.gen(function* foreign() {
      yield* inner(thrower());
    });
    const error = await failureOf(outer(foreign));
    expect(callsOf(error)).toBe("thrower inner foreign outer handler");
    expect((error as Error).stack).not.toContain("dist");
  });

  describe("no call is listed twice", () => {
    it("in a recursion, where every call is listed once", async () => {
      const descend = Task.fn(function* descend(depth: number, how: string): Generator<Task<never, Error>> {
        if (depth > 0) yield* descend(depth - 1, how);
        else if (how === "throw") throw new Error("a bug");
        else yield* Task.err(new Error("expected"));
      }) as (depth: number, how: string) => Task<unknown, Error>;
      expect(await callsAfter(descend(2, "throw"))).toBe("descend descend descend handler");
      expect(await callsAfter(descend(2, "yield"))).toBe("descend descend descend handler");
    });

    it("among blocks and callbacks with no name", async () => {
      const around = (task: Task<unknown, unknown>) =>
        Task.gen(function* () {
          yield* task;
        });
      const lazy = Task.gen(function* () {
        yield* requireTrue(false, () => new Error("expected"));
      });
      const returned = Task.gen(function* () {
        return err(new Error("expected"));
      });
      const inCallback = Task.ok().andThen(() => err(new Error("expected")));
      expect(await callsAfter(around(lazy))).toBe("? ? ? handler");
      expect(await callsAfter(around(returned))).toBe("? ? handler");
      expect(await callsAfter(around(inCallback))).toBe("? ? handler");
    });

    it("when a block catches a defect and throws it again", async () => {
      const again = Task.gen(function* again() {
        try {
          yield* thrower();
        } catch (error) {
          yield* Task.sleep(0);
          throw error;
        }
      });
      expect(await callsAfter(outer(again))).toBe("thrower again outer handler");
    });

    it("when every attempt fails with the same error", async () => {
      expect(await callsAfter(outer(inner(err(bareError())).retry({ times: 3 })))).toBe(
        "inner outer handler",
      );
    });

    it("when the caller of run() made the error", async () => {
      const error = await outcomeOf(async function handler() {
        await outer(Task.sleep(0).and(err(new Error("expected"))))
          .orThrow()
          .run();
      });
      expect(callsOf(error)).toBe("handler outer");
    });

    it("when the error comes before the first wait and the end after it", async () => {
      const atOnce = Task.gen(function* atOnce() {
        yield* Task.defer(() => Task.sleep(0));
        throw new Error("a bug");
      });
      const error = await outcomeOf(async () => await outer(atOnce).run());
      expect(callsOf(error)).toBe("atOnce outer ?");
    });
  });
});

it("the lines go through a transaction", async () => {
  const db = { transaction: async <T>(callback: (tx: object) => Promise<T>) => await callback({}) };
  expect(await callsAfter(outer(transaction(db, () => inner(failer()))))).toBe("failer inner outer handler");
});

it("the callers of start() stay, after the blocks", async () => {
  setStackLimit(100);
  const atOnce = Task.gen(function* atOnce() {
    yield* err(new Error("expected"));
    return ok();
  });
  const exit = await outcomeOf(function starter() {
    return outer(atOnce).start().exit;
  });
  expect(callsOf((exit as { error: Error }).error)).toBe("atOnce outer starter");
});
