import { Kysely, PostgresDialect } from "kysely";
import { err, none, ok, some, type StepContext, Task } from "tworail";
import { DbError, maybeOne, query, TooManyRows } from "tworail/db";
import { describe, expect, it, vi } from "vitest";
import { deferred, isPending, turn } from "./support/gates.ts";
import { startWithTimeout } from "./support/interruptions.ts";

const failure = new Error("password authentication failed for ada");

type Make = (send: (context: StepContext) => PromiseLike<unknown[]>) => Task<unknown, Error>;

describe.each<{ name: string; make: Make; found: unknown }>([
  { name: "query", make: query, found: ["row"] },
  { name: "maybeOne", make: maybeOne, found: some("row") },
])("$name", ({ name, make, found }) => {
  it("sends nothing until it is run, and then once for each run", async () => {
    const then = vi.fn((resolve: (rows: string[]) => void) => resolve(["row"]));
    const task = make(() => ({ then }) as unknown as PromiseLike<string[]>);
    await turn();
    expect(then).not.toHaveBeenCalled();
    expect([await task.run(), await task.run()]).toEqual([ok(found), ok(found)]);
    expect(then).toHaveBeenCalledTimes(2);
  });

  it.each([
    ["a rejection", () => Promise.reject(failure)],
    ["a throw", () => err(failure).orThrow()],
  ])("turns %s into a DbError", async (_, send) => {
    const error = (await make(send).run()).unwrapErr();
    expect(error).toBeInstanceOf(DbError);
    expect(error.cause).toBe(failure);
  });

  it("is waited for after a cancellation, although it did not read its signal", async () => {
    const rows = deferred<string[]>();
    const exit = make(() => rows.promise)
      .start()
      .cancel("stop");
    expect(await isPending(exit)).toBe(true);
    rows.resolve([]);
    expect(await exit).toEqual({ kind: "cancelled", reason: "stop" });
  });

  it("has its signal aborted by a cancellation", async () => {
    const reasons: unknown[] = [];
    const running = make(({ signal }) =>
      Task.never()
        .run({ signal })
        .then(
          () => [],
          (reason: unknown) => [reasons.push(reason)],
        ),
    ).start();
    await running.cancel("stop");
    expect(reasons).toEqual(["stop"]);
  });

  it("gives a value that comes after the deadline", async () => {
    const rows = deferred<string[]>();
    const { exit, interrupt } = startWithTimeout(make(() => rows.promise));
    interrupt();
    await turn();
    rows.resolve(["row"]);
    expect(await exit).toEqual({ kind: "ok", value: found });
  });

  it("refuses a promise in place of a function", () => {
    expect(() => make(Promise.resolve([]) as never)).toThrow(
      `${name}: expected a function, got a promise. Write ${name}(() => promise).`,
    );
  });

  it("refuses a Kysely query without execute(), which would do nothing", async () => {
    const db = new Kysely<{ items: { id: number } }>({
      dialect: new PostgresDialect({ pool: () => Promise.reject(failure) }),
    });
    await expect(make(() => db.deleteFrom("items") as never).run()).rejects.toThrow(
      `${name}: expected a promise, got a query that was never sent. End it with .execute().`,
    );
  });
});

describe("query's onThrow", () => {
  it("makes the error", async () => {
    expect(
      await query(
        () => Promise.reject(failure),
        (cause) => ({ cause }),
      ).run(),
    ).toEqual(err({ cause: failure }));
  });

  it("is a defect if it throws", async () => {
    await expect(
      query(
        () => Promise.reject(failure),
        (cause) => err(cause).orThrow(),
      ).run(),
    ).rejects.toBe(failure);
  });

  it("is not called after a cancellation", async () => {
    const rows = deferred();
    const onThrow = vi.fn();
    const exit = query(() => rows.promise, onThrow)
      .start()
      .cancel("stop");
    rows.reject(failure);
    expect(await exit).toEqual({ kind: "cancelled", reason: "stop" });
    expect(onThrow).not.toHaveBeenCalled();
  });

  it("must be a function", () => {
    expect(() => query(turn, "Failed" as never)).toThrow('query: expected a function, got "Failed".');
  });
});

describe("maybeOne", () => {
  it("tells no row from a row that is undefined", async () => {
    expect(await maybeOne(async () => []).run()).toEqual(ok(none()));
    expect(await maybeOne(async () => [undefined]).run()).toEqual(ok(some(undefined)));
  });

  it("counts too many rows, and holds none of them", async () => {
    const error = (await maybeOne(async () => ["a", "b", "c"]).run()).unwrapErr();
    expect(error).toBeInstanceOf(TooManyRows);
    expect(error.toJSON()).toEqual({ _tag: "TooManyRows", message: "TooManyRows", count: 3 });
  });

  it.each([
    [{ rows: [] }, "an object"],
    [undefined, "undefined"],
  ])("refuses %o in place of rows", async (answer, got) => {
    await expect(maybeOne(async () => answer as never).run()).rejects.toThrow(
      `maybeOne: expected an array of rows, got ${got}.`,
    );
  });
});

describe("DbError", () => {
  it("has the cause's message, but keeps it out of its plain form", () => {
    const error = new DbError({ cause: failure });
    expect(error.message).toBe(failure.message);
    expect(JSON.stringify(err(error))).toBe('{"ok":false,"error":{"_tag":"DbError","message":"DbError"}}');
  });

  it("takes any cause, and a message of its own", () => {
    expect(new DbError({ cause: null }).message).toBe("null");
    expect(new DbError({ cause: failure, message: "Could not save" }).message).toBe("Could not save");
  });
});
