import { err, ok, Task } from "tworail";
import { type Database, transaction } from "tworail/db";
import { describe, expect, it } from "vitest";
import { isPending } from "../support/gates.ts";
import type { Subject } from "./subject.ts";

export function testNesting({ client, db, engine, insert, name, nests, run, saved }: Subject) {
  it.runIf(name.startsWith("Kysely"))("gives a DbError that says it has no nested transactions", async () => {
    const result = await transaction(db(), (tx) => transaction(tx as Database, () => ok())).run();
    expect(result.unwrapErr().message).toMatch(/transaction method for a Transaction is not supported/);
  });

  describe.runIf(nests)("a nested transaction", () => {
    it("undoes only its own work, also after a failed statement", async () => {
      const task = transaction(db(), (tx) =>
        Task.gen(function* () {
          yield* insert(tx, 1);
          yield* transaction(tx as Database, (inner) => insert(inner, 2));
          yield* transaction(tx as Database, (inner) => insert(inner, 3).and(err("no"))).result();
          yield* transaction(tx as Database, (inner) => insert(inner, 4).and(insert(inner, 1))).result();
          yield* insert(tx, 5);
        }),
      );
      expect(await task.run()).toEqual(ok());
      expect(await saved()).toEqual([1, 2, 5]);
    });

    it("is undone by the outer one", async () => {
      const task = transaction(db(), (tx) =>
        transaction(tx as Database, (inner) => insert(inner, 1)).and(err("no")),
      );
      expect(await task.run()).toEqual(err("no"));
      expect(await saved()).toEqual([]);
    });

    it("cancelled as it begins does not undo what the outer one does next", async () => {
      const gate = engine().gates.hold("savepoint");
      const task = transaction(db(), (tx) =>
        Task.race([
          transaction(tx as Database, (inner) => insert(inner, 1)),
          Task.try(() => gate.reached),
        ]).and(insert(tx, 2)),
      );
      const result = task.run();
      await gate.reached;
      expect(await isPending(result)).toBe(true);
      gate.release();
      expect((await result).ok).toBe(true);
      expect(await saved()).toEqual([2]);
    });

    it("gives DbError for an Ok after a failed statement, and leaves the outer one usable", async () => {
      const task = transaction(db(), (tx) =>
        transaction(tx as Database, (inner) => insert(inner, 1).and(run(inner, "select 1 / 0").result()))
          .result()
          .check(() => insert(tx, 2)),
      );
      expect((await task.run()).unwrap().unwrapErr()._tag).toBe("DbError");
      expect(await saved()).toEqual([2]);
    });

    it("refuses an isolation level, which a savepoint cannot have", async () => {
      const options = client().serializable?.[1] as never;
      const task = transaction(db(), (tx) => transaction(tx as Database, () => ok(), options));
      await expect(task.run()).rejects.toThrow(
        /^transaction: expected no options with .*, which would ignore them/,
      );
    });
  });
}
