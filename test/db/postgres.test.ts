import { err, ok, Task } from "tworail";
import { DbError, query, transaction } from "tworail/db";
import { afterAll, afterEach, beforeAll, describe, expect, it } from "vitest";
import { DATABASE_URL, openPostgres, savedIds, sqlState } from "./support/engines.ts";
import { deferred, isPending } from "./support/gates.ts";
import { startWithTimeout } from "./support/interruptions.ts";

// What needs several connections to a server.
describe.runIf(DATABASE_URL).each(["Kysely", "Drizzle"] as const)("%s on a PostgreSQL server", (library) => {
  let engine: Awaited<ReturnType<typeof openPostgres>>;
  beforeAll(async () => {
    engine = await openPostgres();
  });
  afterAll(() => engine.close());
  afterEach(async () => {
    expect(await engine.isIdle()).toBe(true);
    await engine.outside("truncate items, notes");
  });

  const run = (tx: unknown, statement: string) => query(() => engine[library].send(tx, statement));
  const writing = <T, E>(rest: (tx: unknown) => Task<T, E>) =>
    transaction(engine[library].db, (tx) => run(tx, "insert into items values (1)").andThen(() => rest(tx)));

  const until = (condition: string) =>
    expect.poll(() => engine.backends(condition), { timeout: 60_000 }).toHaveLength(1);

  async function kill(condition: string) {
    await until(condition);
    const [backend] = await engine.backends(condition);
    await engine.outside(`select pg_terminate_backend(${String(backend?.pid)}, 60000)`);
  }
  const killBetweenStatements = () => kill("state = 'idle in transaction'");

  async function expectNothingSavedAndAWorkingPool() {
    expect(await savedIds(engine)).toEqual([]);
    expect(await writing(() => Task.ok()).run()).toEqual(ok());
  }

  it("gives the statement's own DbError when the connection is killed during it", async () => {
    const result = writing((tx) => run(tx, "select pg_sleep(600)")).run();
    await kill("wait_event = 'PgSleep'");
    expect(sqlState((await result).unwrapErr())).toBe("57P01");
    await expectNothingSavedAndAWorkingPool();
  });

  it("gives DbError, not Ok, when the connection is killed before the commit", async () => {
    const result = await writing(() => Task.try(killBetweenStatements).orThrow()).run();
    expect(result.unwrapErr()).toBeInstanceOf(DbError);
    await expectNothingSavedAndAWorkingPool();
  });

  it("keeps the body's Err when the rollback finds the connection killed", async () => {
    const result = await writing(() => Task.try(killBetweenStatements).and(err("mine"))).run();
    expect(result).toEqual(err("mine"));
    await expectNothingSavedAndAWorkingPool();
  });

  /** Starts a transaction whose commit waits in the server, where it checks a foreign key against a locked row. */
  async function startSlowCommit() {
    await engine.outside("insert into items values (2)");
    const locker = await engine.pool.connect();
    await locker.query("begin; select from items for update");
    const running = startWithTimeout(
      writing((tx) => run(tx, "insert into notes values (2)").and(ok("made"))),
    );
    await until("wait_event_type = 'Lock' and query = 'commit'");
    const unlock = () => locker.query("rollback").finally(() => locker.release());
    return { ...running, unlock };
  }

  it("gives Ok when a timeout lands while the server is committing", async () => {
    const { exit, interrupt, unlock } = await startSlowCommit();
    interrupt();
    expect(await isPending(exit)).toBe(true);
    await unlock();
    expect(await exit).toEqual({ kind: "ok", value: "made" });
    expect(await savedIds(engine)).toEqual([1, 2]);
  });

  it("gives DbError when the connection is killed while the server is committing", async () => {
    const { exit, unlock } = await startSlowCommit();
    await kill("wait_event_type = 'Lock'");
    await unlock();
    expect(await exit).toMatchObject({ kind: "err", error: { _tag: "DbError" } });
    expect(await savedIds(engine)).toEqual([2]);
  });

  it("runs the body again in a new transaction when retry meets a serialization failure", async () => {
    const bothHaveRead = deferred();
    let reads = 0;
    const appendNext = Task.fn(function* (tx: unknown, id: number) {
      const [row] = yield* run(tx, "select count(*)::int as seen from items");
      if (++reads === 2) bothHaveRead.resolve();
      yield* Task.try(() => bothHaveRead.promise);
      yield* run(tx, `insert into items values (${id}, ${String(row?.seen)})`);
    });
    const serializable = (id: number) =>
      library === "Kysely"
        ? transaction(engine.Kysely.db.transaction().setIsolationLevel("serializable"), (tx) =>
            appendNext(tx, id),
          )
        : transaction(engine.Drizzle.db, (tx) => appendNext(tx, id), { isolationLevel: "serializable" });

    const both = Task.traverse([1, 2], (id) =>
      serializable(id).retry({
        times: 20,
        delay: 5,
        factor: 2,
        when: (error) => sqlState(error) === "40001",
      }),
    );
    expect((await both.run()).ok).toBe(true);
    expect(reads).toBeGreaterThan(2);
    expect(await engine.outside("select batch from items order by batch")).toEqual([
      { batch: 0 },
      { batch: 1 },
    ]);
  });
});
