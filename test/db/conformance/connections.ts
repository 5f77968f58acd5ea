import pg from "pg";
import { err, ok, Task } from "tworail";
import { DbError, transaction } from "tworail/db";
import { expect, it, vi } from "vitest";
import { serializably } from "../support/clients.ts";
import { deferred, isPending } from "../support/gates.ts";
import { startWithTimeout } from "../support/interruptions.ts";
import type { useServer } from "../support/server.ts";
import type { Subject } from "./subject.ts";

/** What needs several connections to a server. */
export function testConnections(
  { client, db, givesUp, insert, run, saved }: Subject,
  server: ReturnType<typeof useServer>,
) {
  const writing = <T, E>(rest: (tx: unknown) => Task<T, E>) =>
    transaction(db(), (tx) => run(tx, "insert into items values (1)").andThen(() => rest(tx)));

  const until = (condition: string) =>
    expect.poll(() => server().backends(condition), { interval: 5, timeout: 60_000 }).toHaveLength(1);

  async function kill(condition: string) {
    await until(condition);
    const [backend] = await server().backends(condition);
    await server().outside(`select pg_terminate_backend(${String(backend?.pid)}, 60000)`);
  }
  const killBetweenStatements = () => kill("state = 'idle in transaction'");

  async function expectNothingSavedAndAWorkingPool() {
    expect(await saved()).toEqual([]);
    expect(await writing(() => Task.ok()).run()).toEqual(ok());
  }

  it("gives the statement's own DbError when the connection is killed during it", async () => {
    const result = writing((tx) => run(tx, "select 1 from pg_sleep(600)")).run();
    await kill("wait_event = 'PgSleep'");
    expect((await result).unwrapErr().code).toBe("57P01");
    await expectNothingSavedAndAWorkingPool();
  });

  it("gives DbError, not Ok, when the connection is killed before the commit", async () => {
    const result = await writing(() => Task.try(killBetweenStatements).orThrow()).run();
    expect(result.unwrapErr()).toBeInstanceOf(DbError);
    await expectNothingSavedAndAWorkingPool();
  });

  it.runIf(givesUp)(
    "cancels the body when the connection is killed, and its cleanup saves nothing",
    async () => {
      const cleanup = vi.fn((tx: unknown) => insert(tx, 2).result());
      const result = writing((tx) => Task.defer(() => cleanup(tx)).and(Task.never())).run();
      await kill("state = 'idle in transaction' and query like 'insert%'");
      expect((await result).unwrapErr()).toBeInstanceOf(DbError);
      expect(cleanup).toHaveBeenCalledOnce();
      await expectNothingSavedAndAWorkingPool();
    },
  );

  it.skipIf(givesUp)("keeps the body's Err when the rollback finds the connection killed", async () => {
    const result = await writing(() => Task.try(killBetweenStatements).and(err("mine"))).run();
    expect(result).toEqual(err("mine"));
    await expectNothingSavedAndAWorkingPool();
  });

  /** Starts a transaction whose commit waits in the server, where it checks a foreign key against a locked row. */
  async function startSlowCommit() {
    await server().outside("insert into items values (2)");
    const locker = new pg.Client(server().source.url);
    await locker.connect();
    await locker.query("begin; select from items for update");
    const running = startWithTimeout(
      writing((tx) => run(tx, "insert into notes values (2)").and(ok("made"))),
    );
    await until("wait_event_type = 'Lock' and query ilike 'commit%'");
    const unlock = () => locker.query("rollback").finally(() => locker.end());
    return { ...running, unlock };
  }

  it("gives Ok when a timeout lands while the server is committing", async () => {
    const { exit, interrupt, unlock } = await startSlowCommit();
    interrupt();
    expect(await isPending(exit)).toBe(true);
    await unlock();
    expect(await exit).toEqual({ kind: "ok", value: "made" });
    expect(await saved()).toEqual([1, 2]);
  });

  it("gives DbError when the connection is killed while the server is committing", async () => {
    const { exit, unlock } = await startSlowCommit();
    await kill("wait_event_type = 'Lock'");
    await unlock();
    expect(await exit).toMatchObject({ kind: "err", error: { _tag: "DbError" } });
    expect(await saved()).toEqual([2]);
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

    const both = Task.traverse([1, 2], (id) =>
      serializably(client(), (tx) => appendNext(tx, id)).retry({
        times: 20,
        delay: 5,
        factor: 2,
        when: (error) => DbError.is(error) && error.code === "40001",
      }),
    );
    expect((await both.run()).ok).toBe(true);
    expect(reads).toBeGreaterThan(2);
    expect(await server().outside("select batch from items order by batch")).toEqual([
      { batch: 0 },
      { batch: 1 },
    ]);
  });
}
