import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import pg from "pg";
import { err, ok, Task } from "tworail";
import { query, transaction } from "tworail/db";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { savedIds } from "./support/engine.ts";
import { DATABASE_URL, useServer } from "./support/server.ts";

function openPool(config: pg.PoolConfig) {
  const pool = new pg.Pool({ max: 1, ...config });
  onTestFinished(() => pool.end());
  return pool;
}

it("a connection that cannot be made is a DbError with the socket's code", async () => {
  const server = createServer((socket) => socket.once("data", () => socket.resetAndDestroy()));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void server.close());
  const pool = openPool({ host: "127.0.0.1", port: (server.address() as AddressInfo).port });
  const body = vi.fn(() => ok());
  expect((await transaction(pool, body).run()).unwrapErr().code).toBe("ECONNRESET");
  expect(body).not.toHaveBeenCalled();
});

describe.runIf(DATABASE_URL)("a transaction on a pg.Pool", () => {
  const server = useServer();
  const poolWith = (config: pg.PoolConfig = {}) =>
    openPool({ connectionString: server().source.url, ...config });

  const modes = (tx: pg.PoolClient) =>
    query(() =>
      tx.query<{ setting: string }>(`select current_setting('transaction_' || name) as setting
        from unnest(array['isolation', 'read_only', 'deferrable']) as name`),
    ).map(({ rows }) => rows.map(({ setting }) => setting));

  it.each([
    [{}, ["read committed", "off", "off"]],
    [{ isolationLevel: undefined }, ["read committed", "off", "off"]],
    [
      { isolationLevel: "repeatable read", accessMode: "read write", deferrable: false },
      ["repeatable read", "off", "off"],
    ],
    [
      { isolationLevel: "serializable", accessMode: "read only", deferrable: true },
      ["serializable", "on", "on"],
    ],
  ] as const)("applies %o", async (options, settings) => {
    expect(await transaction(poolWith(), modes, options).run()).toEqual(ok(settings));
  });

  it("keeps its connection after a failed commit, and leaves no listener on it", async () => {
    const pool = poolWith();
    const look = transaction(pool, (tx) => ok({ tx, listeners: tx.listenerCount("error") }));
    const before = (await look.run()).unwrap();
    const failed = await transaction(pool, (tx) =>
      query(() => tx.query("insert into notes values (1)")),
    ).run();
    expect(failed.unwrapErr().code).toBe("23503");
    const after = (await look.run()).unwrap();
    expect(after.tx).toBe(before.tx);
    expect(after.listeners).toBe(before.listeners);
  });

  it("gives the code of an aborted transaction for an Ok after a failed statement", async () => {
    const task = transaction(poolWith(), (tx) => query(() => tx.query("select 1 / 0")).result());
    expect((await task.run()).unwrapErr().code).toBe("25P02");
  });

  it("says why a connection was lost between statements", async () => {
    const task = transaction(poolWith(), (tx) =>
      query(() => tx.query("set idle_in_transaction_session_timeout = 1")).and(Task.fromEvent(tx, "end")),
    );
    expect((await task.run()).unwrapErr().code).toBe("25P03");
  });

  it("discards a client whose rollback failed, so that the next transaction does not commit its writes", async () => {
    const pool = poolWith();
    const task = transaction(pool, (tx) =>
      query(() => tx.query("insert into items values (1)"))
        // As pg's `query_timeout` does, this fails the rollback and leaves the connection open.
        .tap(() => void vi.spyOn(tx, "query").mockRejectedValueOnce(new Error("Query read timeout")))
        .and(err("no")),
    );
    expect(await task.run()).toEqual(err("no"));
    expect(await transaction(pool, () => ok()).run()).toEqual(ok());
    expect(await savedIds(server())).toEqual([]);
  });
});
