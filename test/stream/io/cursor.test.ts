import pg from "pg";
import Cursor from "pg-cursor";
import { type Emit, err, ok, Stream, Task } from "tworail";
import { query } from "tworail/db";
import { afterAll, describe, expect, it } from "vitest";
import { DATABASE_URL } from "../../db/support/server.ts";
import { range } from "../support.ts";

describe.skipIf(!DATABASE_URL)("a PostgreSQL cursor", () => {
  // With one connection, a cursor that is left open would hold up the next query.
  const pool = new pg.Pool({ connectionString: DATABASE_URL, max: 1 });
  afterAll(() => pool.end());

  const rowsOf = (sql: string) =>
    Stream.gen(function* (emit: Emit<number>) {
      const client = yield* Task.use(
        query(() => pool.connect()),
        (lent) => lent.release(),
      );
      const cursor = yield* Task.use(
        query(async () => client.query(new Cursor<{ n: number }>(sql))),
        (open) => open.close(),
      );
      for (let rows; (rows = yield* query(() => cursor.read(100))).length > 0;) {
        for (const { n } of rows) yield* emit(n);
      }
    });
  const endless = rowsOf("select generate_series(0, 2000000000) as n");

  async function expectIdle() {
    expect(pool.idleCount).toBe(1);
    expect(
      (await pool.query("select from pg_cursors where statement like '%series(0%' and name <> ''")).rowCount,
    ).toBe(0);
  }

  it("is read to its end, in order", async () => {
    const doubled = rowsOf("select generate_series(0, 2499) as n").traverse(
      (n) => Task.try(async () => n * 2),
      { concurrency: 8 },
    );
    expect(await doubled.toArray().run()).toEqual(ok(range(2_500).map((n) => n * 2)));
    await expectIdle();
  });

  it("is closed, and its connection given back, before a Task that ends early does", async () => {
    expect(await endless.take(150).toArray().run()).toEqual(ok(range(150)));
    await expectIdle();
    expect(await endless.forEach((n) => (n < 250 ? ok() : err("Enough"))).run()).toEqual(err("Enough"));
    await expectIdle();
    expect((await endless.forEach(ok).timeout(50).run()).unwrapErr()._tag).toBe("TimedOut");
    await expectIdle();
  });

  it("delivers the rows before a failure, and then its DbError", async () => {
    const sizes: number[] = [];
    const failing = rowsOf("select 1 / (250 - generate_series(0, 999)) as n").batch({ size: 150 });
    const result = await failing.forEach((batch) => ok(sizes.push(batch.length))).run();
    expect([result.unwrapErr()._tag, sizes]).toEqual(["DbError", [150, 50]]);
    await expectIdle();
  });
});
