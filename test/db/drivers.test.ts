import fc from "fast-check";
import { err, ok, Task } from "tworail";
import { DbError, maybeOne, multi, query, transaction } from "tworail/db";
import { afterAll, afterEach, beforeAll, describe, expect, it, vi } from "vitest";
import {
  type Client,
  DATABASE_URL,
  type Engine,
  openPglite,
  openPostgres,
  savedIds,
  sqlState,
} from "./support/engines.ts";
import { deferred, isPending, turn } from "./support/gates.ts";
import { interruptions, startWithTimeout } from "./support/interruptions.ts";

const engines = [
  { name: "PGlite", open: openPglite, libraries: ["Kysely", "Drizzle", "PGlite"], available: true },
  { name: "PostgreSQL", open: openPostgres, libraries: ["Kysely", "Drizzle"], available: !!DATABASE_URL },
];

for (const { name, open, libraries, available } of engines) {
  describe.runIf(available)(`on ${name}`, () => {
    let engine: Engine;
    beforeAll(async () => {
      engine = await open();
    });
    afterAll(() => engine.close());
    afterEach(async () => {
      expect(await engine.isIdle()).toBe(true);
      await engine.outside("truncate items, notes");
    });
    const saved = () => savedIds(engine);

    describe.each(libraries)("with %s", (library) => {
      let db: Client["db"];
      let send: Client["send"];
      beforeAll(() => {
        ({ db, send } = engine[library as "Kysely" | "Drizzle"]);
      });
      const run = (tx: unknown, statement: string) => query(() => send(tx, statement));
      const insert = (tx: unknown, id: number, batch = 0) =>
        run(tx, `insert into items values (${id}, ${batch})`);

      it("commits on Ok and gives the value", async () => {
        expect(await transaction(db, (tx) => insert(tx, 1).and(ok("made"))).run()).toEqual(ok("made"));
        expect(await saved()).toEqual([1]);
      });

      it("rolls back on an Err and gives the error", async () => {
        expect(await transaction(db, (tx) => insert(tx, 1).and(err("no"))).run()).toEqual(err("no"));
        expect(await saved()).toEqual([]);
      });

      it("rolls back on a defect and passes on the very value", async () => {
        const bug = new Error("bug");
        const task = transaction(db, (tx) => insert(tx, 1).and(Task.err(bug).orThrow()));
        await expect(task.run()).rejects.toBe(bug);
        expect(await saved()).toEqual([]);
      });

      it("rolls back on a failed statement, whose error is the cause", async () => {
        const error = (await transaction(db, (tx) => insert(tx, 1).and(insert(tx, 1))).run()).unwrapErr();
        expect([error._tag, sqlState(error)]).toEqual(["DbError", "23505"]);
        expect(await saved()).toEqual([]);
      });

      it("reports a commit that fails on a deferred constraint", async () => {
        const bodyEnded = vi.fn();
        const body = (tx: unknown) =>
          insert(tx, 1).and(run(tx, "insert into notes values (2)")).tap(bodyEnded);
        const error = (await transaction(db, body).run()).unwrapErr();
        expect(bodyEnded).toHaveBeenCalledOnce();
        expect([error._tag, sqlState(error)]).toEqual(["DbError", "23503"]);
        expect(await saved()).toEqual([]);
      });

      it.each([
        ["query", (tx: unknown) => insert(tx, 1).result().toVoid()],
        ["a bare promise", (tx: unknown) => Task.try(() => send(tx, "select 1 / 0").catch(() => undefined))],
      ])(
        "gives DbError for an Ok after recovering from a statement that failed in %s",
        async (_, recover) => {
          const result = await transaction(db, (tx) => insert(tx, 1).and(recover(tx))).run();
          expect(result.unwrapErr()).toBeInstanceOf(DbError);
          expect(await saved()).toEqual([]);
        },
      );

      it("commits after a failed statement that was rolled back to a savepoint", async () => {
        const task = transaction(db, (tx) =>
          insert(tx, 1)
            .and(run(tx, "savepoint attempt"))
            .and(insert(tx, 1).or(run(tx, "rollback to savepoint attempt")))
            .and(insert(tx, 2)),
        );
        expect((await task.run()).ok).toBe(true);
        expect(await saved()).toEqual([1, 2]);
      });

      it("runs the body's cleanups inside the transaction", async () => {
        await transaction(db, (tx) => Task.defer(() => insert(tx, 2).orThrow()).and(insert(tx, 1))).run();
        await transaction(db, (tx) => Task.defer(() => insert(tx, 3).orThrow()).and(err("no"))).run();
        expect(await saved()).toEqual([1, 2]);
      });

      it("rolls back on a cleanup's defect, which reaches the caller", async () => {
        const bug = new Error("cleanup");
        const task = transaction(db, (tx) => Task.defer(() => Promise.reject(bug)).and(insert(tx, 1)));
        await expect(task.run()).rejects.toBe(bug);
        expect(await saved()).toEqual([]);
      });

      it("finds none, one or too many rows with maybeOne", async () => {
        await engine.outside("insert into items values (1, 1), (2, 2), (3, 2)");
        const find = (batch: number) =>
          maybeOne(() => send(db, `select id from items where batch = ${batch}`));
        expect((await find(0).run()).unwrap().some).toBe(false);
        expect((await find(1).run()).unwrap().unwrap()).toEqual({ id: 1 });
        expect((await find(2).run()).unwrapErr()).toMatchObject({ _tag: "TooManyRows", count: 2 });
      });

      it("commits all the steps of a multi, or none", async () => {
        const pair = (first: number, second: number) =>
          multi(db)
            .step("first", (tx) => insert(tx, first).and(ok(first)))
            .step("second", (tx) => insert(tx, second).and(ok(second)))
            .commit();
        expect(await pair(1, 2).run()).toEqual(ok({ first: 1, second: 2 }));
        expect((await pair(3, 2).run()).unwrapErr()).toMatchObject({ step: "second", done: { first: 3 } });
        expect(await saved()).toEqual([1, 2]);
      });

      describe.each(interruptions)("$way", ({ start, stopped }) => {
        it("while waiting for a connection never runs the body", async () => {
          const release = deferred();
          const held = vi.fn(() => Task.try(() => release.promise));
          const holders = Array.from({ length: engine.connections }, () => transaction(db, held).run());
          await expect.poll(() => held.mock.calls.length, { timeout: 60_000 }).toBe(engine.connections);

          const body = vi.fn((tx: unknown) => insert(tx, 1));
          const { exit, interrupt } = start(transaction(db, body));
          await turn();
          interrupt();
          expect(await isPending(exit)).toBe(true);
          release.resolve();
          expect(await exit).toEqual(stopped);
          await Promise.all(holders);
          expect(body).not.toHaveBeenCalled();
        });

        it.each([
          ["the begin", "begin"],
          ["a query", "insert into items values (2"],
        ])("during %s waits for it, then rolls back", async (_, statement) => {
          const gate = engine.gates.hold(statement);
          const later = vi.fn();
          const { exit, interrupt } = start(
            transaction(db, (tx) => insert(tx, 1).and(insert(tx, 2)).tap(later)),
          );
          await gate.reached;
          interrupt();
          expect(await isPending(exit)).toBe(true);

          const rollback = engine.gates.hold("rollback");
          gate.release();
          await rollback.reached;
          expect(await isPending(exit)).toBe(true);
          rollback.release();
          expect(await exit).toEqual(stopped);
          expect(later).not.toHaveBeenCalled();
          expect(await saved()).toEqual([]);
        });

        it("during the last query rolls back, although that query succeeds", async () => {
          const gate = engine.gates.hold("insert");
          const { exit, interrupt } = start(transaction(db, (tx) => insert(tx, 1)));
          await gate.reached;
          interrupt();
          await turn();
          gate.release();
          expect(await exit).toEqual(stopped);
          expect(await saved()).toEqual([]);
        });
      });

      async function interruptCommit(start: typeof startWithTimeout, task: Task<unknown, unknown>) {
        const gate = engine.gates.hold("commit");
        const { exit, interrupt } = start(task);
        await gate.reached;
        interrupt();
        expect(await isPending(exit)).toBe(true);
        gate.release();
        return exit;
      }

      it.each(interruptions)("lets a commit finish after $way", async ({ way, start, stopped }) => {
        const exit = await interruptCommit(
          start,
          transaction(db, (tx) => insert(tx, 1).and(ok("made"))),
        );
        expect(exit).toEqual(way === "a timeout" ? { kind: "ok", value: "made" } : stopped);
        expect(await saved()).toEqual([1]);
      });

      it("gives a multi's values when a timeout lands during its commit", async () => {
        const steps = multi(db).step("item", (tx) => insert(tx, 1).and(ok(1)));
        expect(await interruptCommit(startWithTimeout, steps.commit())).toEqual({
          kind: "ok",
          value: { item: 1 },
        });
        expect(await saved()).toEqual([1]);
      });

      it("gives TimedOut when a timeout lands during a commit that fails", async () => {
        const task = transaction(db, (tx) => insert(tx, 1).and(run(tx, "insert into notes values (2)")));
        expect(await interruptCommit(startWithTimeout, task)).toMatchObject({ error: { _tag: "TimedOut" } });
        expect(await saved()).toEqual([]);
      });

      it("leaves no transaction half written and no connection held after 1,000 random cancellations", async () => {
        // A moment is a point (0 the start, 1 to 4 in the body, 5 a commit), then some microtasks or turns.
        const moment = fc.record({ point: fc.nat(5), ticks: fc.nat(6), slow: fc.boolean() });
        const moments = fc.sample(fc.noBias(moment), 1000);
        const cancelled = async ({ point, ticks, slow }: (typeof moments)[number], batch: number) => {
          const points = Array.from({ length: 5 }, () => deferred());
          const running = transaction(db, (tx) => {
            points[1]?.resolve();
            return Task.forEach([0, 1, 2], (line) =>
              insert(tx, batch * 3 + line, batch).tap(() => points[line + 2]?.resolve()),
            );
          }).start();
          if (point > 0)
            await Promise.race([points[point]?.promise ?? engine.gates.nextCommit(), running.exit]);
          for (let tick = 0; tick < ticks; tick++) await (slow ? turn() : Promise.resolve());
          return ok((await running.cancel()).kind);
        };
        const each = Task.traverse(moments, cancelled, { concurrency: engine.connections * 2 });
        const kinds = (await each.run()).unwrap();

        const rows = await engine.outside("select batch, count(*)::int as lines from items group by batch");
        const written = new Set(rows.map((row) => row.batch));
        expect(rows.filter((row) => row.lines !== 3)).toEqual([]);
        expect(
          kinds.filter((kind, batch) => kind !== "cancelled" && !(kind === "ok" && written.has(batch))),
        ).toEqual([]);
        // Both outcomes must occur, or the moments missed the transactions.
        expect(written.size).toBeGreaterThan(0);
        expect(written.size).toBeLessThan(1000);

        const everyone = deferred();
        let inside = 0;
        const meet = transaction(db, () => {
          if (++inside === engine.connections) everyone.resolve();
          return Task.try(() => everyone.promise);
        });
        expect((await Task.all(Array.from({ length: engine.connections }, () => meet)).run()).ok).toBe(true);
      });
    });

    describe("isolation", () => {
      const show = "show transaction_isolation";
      const serializable = ok([{ transaction_isolation: "serializable" }]);

      it("comes from Kysely's transaction builder", async () => {
        const { db, send } = engine.Kysely;
        const builder = db.transaction().setIsolationLevel("serializable");
        expect(await transaction(builder, (tx) => query(() => send(tx, show))).run()).toEqual(serializable);
      });

      it("comes from Drizzle's options", async () => {
        const { db, send } = engine.Drizzle;
        const task = transaction(db, (tx) => query(() => send(tx, show)), { isolationLevel: "serializable" });
        expect(await task.run()).toEqual(serializable);
      });
    });

    describe("a nested transaction", () => {
      const insert = (tx: unknown, id: number) =>
        query(() => engine.Drizzle.send(tx, `insert into items values (${id})`));

      it("with Drizzle undoes only its own work, also after a failed statement", async () => {
        const task = transaction(engine.Drizzle.db, (tx) =>
          Task.gen(function* () {
            yield* insert(tx, 1);
            yield* transaction(tx, (inner) => insert(inner, 2));
            yield* transaction(tx, (inner) => insert(inner, 3).and(err("no"))).result();
            yield* transaction(tx, (inner) => insert(inner, 4).and(insert(inner, 1))).result();
            yield* insert(tx, 5);
          }),
        );
        expect(await task.run()).toEqual(ok());
        expect(await saved()).toEqual([1, 2, 5]);
      });

      it("with Drizzle is undone by the outer one", async () => {
        const task = transaction(engine.Drizzle.db, (tx) =>
          transaction(tx, (inner) => insert(inner, 1)).and(err("no")),
        );
        expect(await task.run()).toEqual(err("no"));
        expect(await saved()).toEqual([]);
      });

      it("with Drizzle, cancelled as it begins, does not undo what the outer one does next", async () => {
        const gate = engine.gates.hold("savepoint");
        const task = transaction(engine.Drizzle.db, (tx) =>
          Task.race([transaction(tx, (inner) => insert(inner, 1)), Task.try(() => gate.reached)]).and(
            insert(tx, 2),
          ),
        );
        const result = task.run();
        await gate.reached;
        expect(await isPending(result)).toBe(true);
        gate.release();
        expect((await result).ok).toBe(true);
        expect(await saved()).toEqual([2]);
      });

      it("with Kysely is a DbError that says Kysely has none", async () => {
        const result = await transaction(engine.Kysely.db, (tx) => transaction(tx, () => ok())).run();
        expect(result.unwrapErr().message).toMatch(/transaction method for a Transaction is not supported/);
      });
    });
  });
}
