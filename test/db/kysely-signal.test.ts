import { type AbortableQueryOptions, Kysely, PostgresDialect, sql } from "kysely29";
import pg from "pg";
import { ok, Task } from "tworail";
import { query, transaction } from "tworail/db";
import { afterAll, afterEach, beforeAll, describe, expect, it, vi } from "vitest";
import { savedIds } from "./support/engine.ts";
import { isPending } from "./support/gates.ts";
import { startWithTimeout } from "./support/interruptions.ts";
import { DATABASE_URL, useServer } from "./support/server.ts";

// Kysely prints the error of a statement that it has stopped waiting for.
vi.spyOn(console, "error").mockReturnValue();

// These are the rows of the manual's table on Kysely's signal.
describe.runIf(DATABASE_URL)("a timeout during a statement of Kysely 0.29", () => {
  const server = useServer();
  let pool: pg.Pool;
  let db: Kysely<object>;
  beforeAll(() => {
    pool = new pg.Pool({ connectionString: server().source.url });
    db = new Kysely({ dialect: new PostgresDialect({ pool }) });
  });
  afterAll(() => db.destroy());
  afterEach(() => server().outside("delete from items"));

  const timedOut = { kind: "err", error: { _tag: "TimedOut" } };
  const polling = { interval: 5, timeout: 60_000 };
  const blocked = "select from pg_locks where not granted and relation = 'items'::regclass";
  const untilBlocked = async () => {
    await expect.poll(() => server().outside(blocked), polling).toHaveLength(1);
  };
  const untilReleased = () => expect.poll(() => pool.idleCount === pool.totalCount, polling).toBe(true);

  const insert = (on: Kysely<object>, options: (signal: AbortSignal) => AbortableQueryOptions) =>
    query(({ signal }) => sql`insert into items values (1)`.execute(on, options(signal)));
  const cancelling = (signal: AbortSignal) => ({
    signal,
    inflightQueryAbortStrategy: "cancel query" as const,
  });

  /** Lets the deadline pass while the task's insert waits for a lock. */
  async function timeOut(task: Task<unknown, unknown>) {
    await server().outside("begin; lock table items");
    const { exit, interrupt } = startWithTimeout(task);
    await untilBlocked();
    interrupt();
    return { exit, unlock: () => server().outside("commit") };
  }

  it("waits for one without the signal, and gives its Ok", async () => {
    const { exit, unlock } = await timeOut(insert(db, () => ({})));
    expect(await isPending(exit)).toBe(true);
    await unlock();
    expect(await exit).toMatchObject({ kind: "ok" });
    expect(await savedIds(server())).toEqual([1]);
  });

  it("gives TimedOut for one with the signal alone, which still writes", async () => {
    const { exit, unlock } = await timeOut(insert(db, (signal) => ({ signal })));
    expect(await exit).toMatchObject(timedOut);
    await unlock();
    await untilReleased();
    expect(await savedIds(server())).toEqual([1]);
  });

  it('stops one with "cancel query"', async () => {
    const { exit, unlock } = await timeOut(insert(db, cancelling));
    expect(await exit).toMatchObject(timedOut);
    await untilReleased();
    await unlock();
    expect(await savedIds(server())).toEqual([]);
  });

  it("rolls back after it, if the timeout is on the whole transaction", async () => {
    const { exit, unlock } = await timeOut(transaction(db, (tx) => insert(tx, (signal) => ({ signal }))));
    expect(await isPending(exit)).toBe(true);
    await unlock();
    expect(await exit).toMatchObject(timedOut);
    expect(await savedIds(server())).toEqual([]);
  });

  it('gives DbError for a body that goes on after "cancel query"', async () => {
    await server().outside("begin; lock table items");
    const task = transaction(db, (tx) =>
      Task.race([insert(tx, cancelling), Task.try(untilBlocked).and(ok("skipped"))]),
    );
    const result = await task.run();
    await server().outside("commit");
    expect(result.unwrapErr()._tag).toBe("DbError");
    expect(await savedIds(server())).toEqual([]);
  });
});
