import { err, ok, Task } from "tworail";
import { DbError, maybeOne, multi, query, transaction } from "tworail/db";
import { expect, it, vi } from "vitest";
import { serializably } from "../support/clients.ts";
import type { Subject } from "./subject.ts";

export function testOutcomes(subject: Subject) {
  const { db, engine, insert, run, saved, send } = subject;

  it("commits on Ok and gives the value", async () => {
    expect(await transaction(db(), (tx) => insert(tx, 1).and(ok("made"))).run()).toEqual(ok("made"));
    expect(await saved()).toEqual([1]);
  });

  it("rolls back on an Err and gives the error", async () => {
    expect(await transaction(db(), (tx) => insert(tx, 1).and(err("no"))).run()).toEqual(err("no"));
    expect(await saved()).toEqual([]);
  });

  it("rolls back on a defect and passes on the very value", async () => {
    const bug = new Error("bug");
    const task = transaction(db(), (tx) => insert(tx, 1).and(Task.err(bug).orThrow()));
    await expect(task.run()).rejects.toBe(bug);
    expect(await saved()).toEqual([]);
  });

  it("rolls back on a failed statement, whose error is the cause", async () => {
    const error = (await transaction(db(), (tx) => insert(tx, 1).and(insert(tx, 1))).run()).unwrapErr();
    expect([error._tag, error.code]).toEqual(["DbError", "23505"]);
    expect(await saved()).toEqual([]);
  });

  it("reports a commit that fails on a deferred constraint", async () => {
    const bodyEnded = vi.fn();
    const body = (tx: unknown) => insert(tx, 1).and(run(tx, "insert into notes values (2)")).tap(bodyEnded);
    const error = (await transaction(db(), body).run()).unwrapErr();
    expect(bodyEnded).toHaveBeenCalledOnce();
    expect([error._tag, error.code]).toEqual(["DbError", "23503"]);
    expect(await saved()).toEqual([]);
  });

  it.each([
    ["query", (tx: unknown) => insert(tx, 1).result().toVoid()],
    ["a bare promise", (tx: unknown) => Task.try(() => send(tx, "select 1 / 0").catch(() => undefined))],
  ])("gives DbError for an Ok after recovering from a statement that failed in %s", async (_, recover) => {
    const result = await transaction(db(), (tx) => insert(tx, 1).and(recover(tx))).run();
    expect(result.unwrapErr()).toBeInstanceOf(DbError);
    expect(await saved()).toEqual([]);
  });

  it.skipIf(subject.tracksFailures)(
    "commits after a failed statement that was rolled back to a savepoint",
    async () => {
      const task = transaction(db(), (tx) =>
        insert(tx, 1)
          .and(run(tx, "savepoint attempt"))
          .and(insert(tx, 1).or(run(tx, "rollback to savepoint attempt")))
          .and(insert(tx, 2)),
      );
      expect((await task.run()).ok).toBe(true);
      expect(await saved()).toEqual([1, 2]);
    },
  );

  it.runIf(subject.tracksFailures)(
    "gives DbError after a failed statement, also if SQL rolled it back to a savepoint",
    async () => {
      const task = transaction(db(), (tx) =>
        run(tx, "savepoint attempt").and(
          run(tx, "select 1 / 0").or(run(tx, "rollback to savepoint attempt")),
        ),
      );
      expect((await task.run()).unwrapErr().code).toBe("22012");
    },
  );

  it.skipIf(subject.hasNoLevels)("applies an isolation level, to that transaction alone", async () => {
    const level = (tx: unknown) => run(tx, "select current_setting('transaction_isolation') as level");
    expect(await serializably(subject.client(), level).run()).toEqual(ok([{ level: "serializable" }]));
    expect(await transaction(db(), level).run()).toEqual(ok([{ level: "read committed" }]));
  });

  const rollingBack = () =>
    transaction(db(), (tx) =>
      insert(tx, 1).and(query(() => (tx as { rollback(): Promise<unknown> }).rollback())),
    );

  it.runIf(subject.name === "Knex")(
    "is misuse if tx.rollback() ends the transaction under the body",
    async () => {
      await expect(rollingBack().run()).rejects.toThrow("do not call tx.commit() or tx.rollback()");
      expect(await saved()).toEqual([]);
    },
  );

  it.runIf(subject.hasRollback)("gives DbError for an Ok after the driver's own tx.rollback()", async () => {
    const result = await rollingBack().run();
    expect(result.unwrapErr()).toBeInstanceOf(DbError);
    expect(await saved()).toEqual([]);
  });

  it("runs the body's cleanups inside the transaction", async () => {
    await transaction(db(), (tx) => Task.defer(() => insert(tx, 2).orThrow()).and(insert(tx, 1))).run();
    await transaction(db(), (tx) => Task.defer(() => insert(tx, 3).orThrow()).and(err("no"))).run();
    expect(await saved()).toEqual([1, 2]);
  });

  it("rolls back on a cleanup's defect, which reaches the caller", async () => {
    const bug = new Error("cleanup");
    const task = transaction(db(), (tx) => Task.defer(() => Promise.reject(bug)).and(insert(tx, 1)));
    await expect(task.run()).rejects.toBe(bug);
    expect(await saved()).toEqual([]);
  });

  it("finds none, one or too many rows with maybeOne", async () => {
    await engine().outside("insert into items values (1, 1), (2, 2), (3, 2)");
    const find = (batch: number) => maybeOne(() => send(db(), `select id from items where batch = ${batch}`));
    expect((await find(0).run()).unwrap().some).toBe(false);
    expect((await find(1).run()).unwrap().unwrap()).toEqual({ id: 1 });
    expect((await find(2).run()).unwrapErr()).toMatchObject({ _tag: "TooManyRows", count: 2 });
  });

  it("commits all the steps of a multi, or none", async () => {
    const pair = (first: number, second: number) =>
      multi(db())
        .step("first", (tx) => insert(tx, first).and(ok(first)))
        .step("second", (tx) => insert(tx, second).and(ok(second)))
        .commit();
    expect(await pair(1, 2).run()).toEqual(ok({ first: 1, second: 2 }));
    expect((await pair(3, 2).run()).unwrapErr()).toMatchObject({ step: "second", done: { first: 3 } });
    expect(await saved()).toEqual([1, 2]);
  });
}
