import { AsyncLocalStorage } from "node:async_hooks";
import { createRequire } from "node:module";
import { drizzle } from "drizzle-orm/sql-js";
import { Kysely, PostgresDialect } from "kysely";
import { type Continuation, err, ok, Task } from "tworail";
import type * as Db from "tworail/db";
import { DbError, query, transaction } from "tworail/db";
import { describe, expect, it, vi } from "vitest";
import { deferred, isPending, turn } from "./support/gates.ts";
import { interruptions, startWithTimeout } from "./support/interruptions.ts";
import { standIn } from "./support/stand-in.ts";

type Callback = (tx: string) => Promise<unknown>;

const bug = new Error("bug");
const lost = new Error("connection lost");
const throwBug = (): never => {
  throw bug;
};

describe("transaction", () => {
  it("begins nothing until it is run, and a new transaction at each run", async () => {
    const { db, log } = standIn();
    const task = transaction(db, () => ok(1));
    await turn();
    await task.start({ signal: AbortSignal.abort() }).exit;
    expect(log).toEqual([]);
    expect([await task.run(), await task.run()]).toEqual([ok(1), ok(1)]);
    expect(log).toEqual(["begin", "commit", "begin", "commit"]);
  });

  it.each([undefined, null, Promise.resolve(1), err("inner"), Task.ok(1), bug, { kind: "opened" }])(
    "keeps the payload %o as it is",
    async (payload) => {
      const { db } = standIn();
      expect(
        await transaction(db, () => ok(payload))
          .run()
          .then((r) => r.ok && r.value === payload),
      ).toBe(true);
      expect(
        await transaction(db, () => err(payload))
          .run()
          .then((r) => !r.ok && r.error === payload),
      ).toBe(true);
    },
  );

  it("passes options on only when there are some, and keeps the method's this", async () => {
    const db = { transaction: vi.fn(async (callback: Callback, _options?: object) => callback("tx")) };
    const options = { isolationLevel: "serializable" };
    await transaction(db, () => ok(), options).run();
    await transaction(db, () => ok()).run();
    expect(db.transaction.mock.calls.map((call) => call.slice(1))).toEqual([[options], []]);
    expect(db.transaction.mock.contexts).toEqual([db, db]);
  });

  it("works from the CommonJS build on this build's Tasks", async () => {
    const other = createRequire(import.meta.url)("tworail/db") as typeof Db;
    const { db } = standIn({ commit: lost });
    expect(other.transaction).not.toBe(transaction);
    expect(DbError.is((await other.transaction(db, () => Task.ok()).run()).unwrapErr())).toBe(true);
  });
});

describe("the body", () => {
  it.each([
    ["commit", ok()],
    ["rollback", err("no")],
  ])("ends its forks, then its cleanups, before the %s", async (last, result) => {
    const { db, log, send } = standIn();
    const fork = Task.never().onCancel(() => send("fork"));
    await transaction(db, () =>
      Task.defer(() => send("cleanup"))
        .and(fork.fork())
        .and(result),
    ).run();
    expect(log).toEqual(["begin", "fork", "cleanup", last]);
  });

  it.each<[string, () => Continuation]>([
    ["throws", throwBug],
    ["rejects", () => Promise.reject(bug)],
    ["has a fork with a defect", () => Task.yieldNow().map(throwBug).fork().and(Task.never())],
  ])("is rolled back if it %s", async (_, body) => {
    const { db, log } = standIn();
    await expect(transaction(db, body).run()).rejects.toBe(bug);
    expect(log).toEqual(["begin", "rollback"]);
  });

  it("joins its Err and the defects inside and outside it in one flat AggregateError", async () => {
    const outer = new Error("outer");
    const task = transaction(standIn().db, () => Task.defer(throwBug).and(err("no")));
    await expect(task.finally(() => Promise.reject(outer)).run()).rejects.toMatchObject({
      errors: ["no", bug, outer],
    });
  });

  it("keeps a cleanup's defect that comes on top of a cancellation", async () => {
    const { db, log } = standIn();
    const controller = new AbortController();
    const task = transaction(db, () => Task.defer(throwBug).map(() => controller.abort("stop")));
    await expect(task.run({ signal: controller.signal })).rejects.toMatchObject({ errors: ["stop", bug] });
    expect(log).toEqual(["begin", "rollback"]);
  });

  it("sees the caller's AsyncLocalStorage store, not the driver's", async () => {
    const storage = new AsyncLocalStorage<string>();
    const db = {
      transaction: async (callback: Callback) =>
        storage.run("driver", () => turn().then(() => callback("tx"))),
    };
    const seen: unknown[] = [];
    const look = () => void seen.push(storage.getStore());
    const task = transaction(db, () => {
      look();
      return Task.defer(look).and(query(turn)).tap(look);
    });
    await storage.run("caller", () => task.tap(look).run());
    expect(seen).toEqual(["caller", "caller", "caller", "caller"]);
  });

  it.each(interruptions)("is waited for after $way if it is async", async ({ start, stopped }) => {
    const { db, log } = standIn();
    const inside = deferred();
    const { exit, interrupt } = start(
      transaction(db, async (tx) => {
        inside.resolve();
        await tx.send("first");
        await tx.send("second");
        return ok();
      }),
    );
    await inside.promise;
    interrupt();
    expect(await exit).toEqual(stopped);
    expect(log).toEqual(["begin", "first", "second", "rollback"]);
  });

  it.each([
    [() => 5, "transaction: expected the callback to return a Task or a Result, got 5."],
    [function* () {}, "got a generator. Wrap the function in Task.fn(…)."],
    [async () => [], "transaction: expected a Result from the callback's promise, got an array."],
  ])("is misuse, and is rolled back, if it gives neither a Task nor a Result", async (body, message) => {
    const { db, log } = standIn();
    await expect(transaction(db, body as never).run()).rejects.toThrow(message);
    expect(log).toEqual(["begin", "rollback"]);
  });
});

describe("a driver that fails", () => {
  it.each([
    ["rejects at the begin", standIn({ begin: lost }).db, 0],
    ["throws at the begin", { transaction: () => err(lost).orThrow() }, 0],
    ["rejects at the commit", standIn({ commit: lost }).db, 1],
  ])("gives DbError if it %s", async (_, db, bodies) => {
    const body = vi.fn(() => ok());
    const error = (await transaction(db, body).run()).unwrapErr();
    expect(error).toBeInstanceOf(DbError);
    expect(error.cause).toBe(lost);
    expect(body).toHaveBeenCalledTimes(bodies);
  });

  it("does not hide an Err, a defect or a cancellation behind a failed rollback", async () => {
    const { db } = standIn({ rollback: lost });
    expect(await transaction(db, () => err("mine")).run()).toEqual(err("mine"));
    await expect(transaction(db, throwBug).run()).rejects.toBe(bug);
    expect(await transaction(db, Task.never).start().cancel("stop")).toEqual({
      kind: "cancelled",
      reason: "stop",
    });
  });

  it("has the body cancelled, and gives DbError, if it gives up while the body runs", async () => {
    const limit = deferred();
    const db = { transaction: (callback: Callback) => Promise.race([callback("tx"), limit.promise]) };
    const stopped = vi.fn();
    const result = await transaction(db, () => {
      limit.reject(lost);
      return Task.never().onCancel(stopped);
    }).run();
    expect(result.unwrapErr().cause).toBe(lost);
    expect(stopped).toHaveBeenCalledOnce();
  });

  it("keeps the body's Err if it rolls back and then resolves", async () => {
    const db = { transaction: (callback: Callback) => callback("tx").catch(turn) };
    expect(await transaction(db, () => err("mine")).run()).toEqual(err("mine"));
  });
});

describe("a cancellation before the body", () => {
  it("rolls back when it comes from inside the driver's own call", async () => {
    const { db, log } = standIn();
    const controller = new AbortController();
    const aborting = {
      transaction(callback: (tx: unknown) => Promise<unknown>) {
        controller.abort("stop");
        return db.transaction(callback);
      },
    };
    await expect(transaction(aborting, throwBug).run({ signal: controller.signal })).rejects.toBe("stop");
    expect(log).toEqual(["begin", "rollback"]);
  });

  it("ends at once under abandonable, and the late connection is still rolled back", async () => {
    const { db, log } = standIn();
    const connection = deferred();
    const slow = {
      transaction: (callback: (tx: unknown) => Promise<unknown>) =>
        connection.promise.then(() => db.transaction(callback)),
    };
    const body = vi.fn(() => ok());
    expect((await transaction(slow, body).abandonable().timeout(0).run()).unwrapErr()._tag).toBe("TimedOut");
    connection.resolve();
    await expect.poll(() => log, { timeout: 60_000 }).toEqual(["begin", "rollback"]);
    expect(body).not.toHaveBeenCalled();
  });
});

describe("a driver that retries the callback", () => {
  /** Makes three attempts, whatever went wrong. */
  function retrying(commit: (tx: string) => Promise<void>) {
    const log: string[] = [];
    const db = {
      async transaction(callback: Callback) {
        for (const tx of ["a", "b", "c"]) {
          try {
            await callback(tx);
            await commit(tx);
            return log.push(`commit ${tx}`);
          } catch {
            log.push(`rollback ${tx}`);
          }
        }
        throw lost;
      },
    };
    return { db, log };
  }
  const conflictOnce = async (tx: string) => (tx === "a" ? Promise.reject(lost) : undefined);

  it("has the body run again after a failed commit, and gives the last value", async () => {
    const { db, log } = retrying(conflictOnce);
    const result = await transaction(db, (tx) =>
      Task.defer(() => log.push(`cleanup ${tx}`)).and(ok(tx)),
    ).run();
    expect(result).toEqual(ok("b"));
    expect(log).toEqual(["cleanup a", "rollback a", "cleanup b", "commit b"]);
  });

  it("gives DbError when it runs out of attempts", async () => {
    const { db } = retrying(() => Promise.reject(lost));
    expect((await transaction(db, ok).run()).unwrapErr().cause).toBe(lost);
  });

  it("does not have the body run again after an Err", async () => {
    const { db, log } = retrying(conflictOnce);
    const body = vi.fn(() => err("no"));
    expect(await transaction(db, body).run()).toEqual(err("no"));
    expect(body).toHaveBeenCalledOnce();
    expect(log).toEqual(["rollback a", "rollback b", "rollback c"]);
  });

  it("does not have the body run again after a timeout", async () => {
    const { db, log } = retrying(async () => {
      running.interrupt();
      await turn();
      throw lost;
    });
    const body = vi.fn(() => ok());
    const running = startWithTimeout(transaction(db, body));
    expect(await running.exit).toMatchObject({ error: { _tag: "TimedOut" } });
    expect(body).toHaveBeenCalledOnce();
    expect(log).toEqual(["rollback a", "rollback b", "rollback c"]);
  });

  it("gives Ok when a timeout lands during the second attempt's commit", async () => {
    const { db } = retrying(async (tx) => {
      await conflictOnce(tx);
      running.interrupt();
      await turn();
    });
    const running = startWithTimeout(transaction(db, ok));
    expect(await running.exit).toEqual({ kind: "ok", value: "b" });
  });

  it("has a second call refused while the first is open", async () => {
    const db = { transaction: (callback: Callback) => Promise.all([callback("a"), callback("b")]) };
    expect((await transaction(db, Task.never).run()).unwrapErr()).toBeInstanceOf(DbError);
  });
});

describe("a driver that does not wait for the callback", () => {
  const didNotWait =
    "transaction: expected a driver that waits for its callback's promise before it commits, got one that did not wait. Use an asynchronous driver";

  it("is refused before the body runs: Drizzle's synchronous SQLite session", async () => {
    const log: string[] = [];
    const sqlite = { prepare: (statement: string) => ({ run: () => log.push(statement), free: () => true }) };
    const body = vi.fn(() => ok());
    await expect(transaction(drizzle(sqlite), body).run()).rejects.toThrow(didNotWait);
    expect(log).toEqual(["begin", "commit"]);
    expect(body).not.toHaveBeenCalled();
  });

  it("is refused if it throws at the sight of a promise, as better-sqlite3 does", async () => {
    const refusal = new TypeError("Transaction function cannot return a promise");
    const db = {
      transaction(callback: Callback) {
        void callback("tx");
        throw refusal;
      },
    };
    const run = transaction(db, throwBug).run();
    await expect(run).rejects.toThrow(didNotWait);
    await expect(run).rejects.toHaveProperty("cause", refusal);
  });

  describe("and commits later", () => {
    function careless() {
      const committed = deferred();
      const db = {
        async transaction(callback: Callback) {
          void callback("tx");
          await committed.promise;
        },
      };
      return { db, commit: committed.resolve };
    }

    it.each([
      ["has given Ok", ok()],
      ["is still running", Task.never()],
    ])("is refused when the body %s", async (_, work) => {
      const { db, commit } = careless();
      const run = transaction(db, () => work).run();
      expect(await isPending(run)).toBe(true);
      commit();
      await expect(run).rejects.toThrow(didNotWait);
    });

    it("is refused on top of the body's Err, which it has committed", async () => {
      const { db, commit } = careless();
      const run = transaction(db, () => err("no")).run();
      expect(await isPending(run)).toBe(true);
      commit();
      await expect(run).rejects.toMatchObject({ errors: ["no", expect.any(TypeError)] });
    });
  });

  it.each([
    ["resolves", async () => undefined],
    ["returns a function", (callback: Callback) => callback],
    ["returns nothing", () => undefined],
  ])("is refused if it %s without calling it", async (_, method) => {
    await expect(transaction({ transaction: method }, throwBug).run()).rejects.toThrow(
      "got one that ended without calling the callback",
    );
  });
});

describe("bad arguments throw when the Task is built", () => {
  const kysely = new Kysely({ dialect: new PostgresDialect({ pool: () => Promise.reject(lost) }) });

  it.each([
    ["undefined", undefined],
    ["a promise", Promise.resolve(kysely)],
    ["a function", () => kysely],
    ["an object", { password: "secret" }],
    ["an object", kysely.connection()],
    ["an object", kysely.startTransaction()],
  ])("for %s that opens no transaction for a callback", (got, db) => {
    expect(() => transaction(db as never, () => ok())).toThrow(
      `transaction: expected a database with transaction(callback), Kysely's db.transaction(), a Prisma client, postgres.js or a pg.Pool, got ${got}.`,
    );
  });

  it("for a Task in place of the body", () => {
    expect(() => transaction(kysely, Task.ok() as never)).toThrow(
      "transaction: expected a function, got a Task. Write transaction(db, (tx) => task).",
    );
  });

  it.each([kysely, kysely.transaction()])("for options that Kysely would ignore", (db) => {
    expect(() => transaction(db, () => ok(), { isolationLevel: "serializable" } as never)).toThrow(
      "Pass db.transaction().setIsolationLevel(level) as db.",
    );
  });
});
