import { err, ok, Task } from "tworail";
import { DbError, multi, query, StepFailed } from "tworail/db";
import { describe, expect, it, vi } from "vitest";
import { standIn } from "./support/stand-in.ts";

describe("multi", () => {
  it("runs its steps in order in one transaction, each with the values before it", async () => {
    const { db, log } = standIn();
    const result = await multi(db)
      .step("2", (tx, done) => query(() => tx.send("first")).and(ok(done)))
      .step("1", (tx, done) => tx.send("second").then(() => ok(done)))
      .commit()
      .run();
    expect(result).toEqual(ok({ 2: {}, 1: { 2: {} } }));
    expect(log).toEqual(["begin", "first", "second", "commit"]);
  });

  it("gives an empty record for no steps", async () => {
    expect(await multi(standIn().db).commit().run()).toEqual(ok({}));
  });

  it("stops at the first Err, rolls back and says which step failed", async () => {
    const { db, log } = standIn();
    const later = vi.fn(() => ok());
    const steps = multi(db)
      .step("user", () => ok(7))
      .step("plan", () => err("NoPlan"))
      .step("later", later);
    const failed = (await steps.commit().run()).unwrapErr();
    expect(failed).toBeInstanceOf(StepFailed);
    expect(failed).toMatchObject({ step: "plan", error: "NoPlan", done: { user: 7 } });
    expect(later).not.toHaveBeenCalled();
    expect(log).toEqual(["begin", "rollback"]);
  });

  it("wraps neither a defect nor a failed commit in StepFailed", async () => {
    const cause = new Error("failure");
    await expect(
      multi(standIn().db)
        .step("a", () => Promise.reject(cause))
        .commit()
        .run(),
    ).rejects.toBe(cause);
    const result = await multi(standIn({ commit: cause }).db)
      .step("a", () => ok())
      .commit()
      .run();
    expect(result.unwrapErr()).toBeInstanceOf(DbError);
  });

  it("keeps what a step acquires until the last step has ended", async () => {
    const { db, log, send } = standIn();
    await multi(db)
      .step("lock", () => Task.defer(() => send("unlock")))
      .step("write", () => query(() => send("write")))
      .commit()
      .run();
    expect(log).toEqual(["begin", "write", "unlock", "commit"]);
  });

  it("can be continued in two ways, and run twice, with nothing shared", async () => {
    let runs = 0;
    const start = multi(standIn().db).step("run", () => ok(++runs));
    const left = start.step("side", () => ok("left")).commit();
    const right = start.step("side", () => ok("right")).commit();
    expect((await Task.all([left, right, left, start.commit()]).run()).unwrap()).toEqual([
      { run: 1, side: "left" },
      { run: 2, side: "right" },
      { run: 3, side: "left" },
      { run: 4 },
    ]);
  });

  it("takes any string as a name", async () => {
    const steps = multi(standIn().db)
      .step("__proto__", () => ok(1))
      .step("then", () => ok(Math.abs));
    expect(Object.entries((await steps.commit().run()).unwrap())).toEqual([
      ["__proto__", 1],
      ["then", Math.abs],
    ]);
  });

  it("refuses bad arguments at once", () => {
    const start = multi(standIn().db).step("user", () => ok());
    expect(() => start.step("user" as never, () => ok())).toThrow(
      'step: expected a name that no earlier step has, got "user".',
    );
    expect(() => start.step(1 as never, () => ok())).toThrow("got 1. Give each step its own string.");
    expect(() => start.step("plan", ok() as never)).toThrow("step: expected a function, got a Result.");
    expect(() => multi(null as never)).toThrow("multi: expected a database");
  });

  it("names the step that returns a plain value", async () => {
    await expect(
      multi(standIn().db)
        .step("user", () => 7 as never)
        .commit()
        .run(),
    ).rejects.toThrow('multi: step "user": expected the callback to return a Task or a Result, got 7.');
  });
});

describe("StepFailed", () => {
  it("keeps earlier values and the driver's message out of its plain form", () => {
    const error = new DbError({ cause: new Error("secret") });
    expect(new StepFailed({ step: "plan", error, done: { user: "secret" } }).toJSON()).toStrictEqual({
      _tag: "StepFailed",
      message: "StepFailed",
      step: "plan",
      error: { _tag: "DbError", message: "DbError" },
    });
  });
});
