import { inspect } from "node:util";
import { err, ok, TaggedError, Task, Thrown } from "tworail";
import { describe, expect, it } from "vitest";
import {
  advance,
  after,
  BUG,
  cancelAt,
  cancelledExit,
  crash,
  errExit,
  exitOf,
  job,
  log,
  mark,
  okExit,
  record,
  thrower,
  thrownExit,
  useFakeClock,
} from "./support.ts";

useFakeClock();

class NotFound extends TaggedError("NotFound")<{ id: number }> {}
type Subject = Task<number, string>;

// Each row: the method, then what it gives from Ok(2) and from Err("bad").
const methods: [string, (task: Subject) => Task<unknown, unknown>, unknown, unknown][] = [
  ["map", (t) => t.map((n) => n * 10), okExit(20), errExit("bad")],
  ["mapErr", (t) => t.mapErr((e) => e + "!"), okExit(2), errExit("bad!")],
  ["mapBoth", (t) => t.mapBoth(String, (e) => e + "!"), okExit("2"), errExit("bad!")],
  ["andThen with a Task", (t) => t.andThen((n) => after(1, ok(n + 1))), okExit(3), errExit("bad")],
  ["andThen with a Result", (t) => t.andThen((n) => err(n)), errExit(2), errExit("bad")],
  ["andThen with a promise", (t) => t.andThen(async (n) => ok(n + 1)), okExit(3), errExit("bad")],
  ["orElse with a Task", (t) => t.orElse((e) => after(1, ok(e))), okExit(2), okExit("bad")],
  ["orElse with a promise", (t) => t.orElse(async (e) => err([e])), okExit(2), errExit(["bad"])],
  ["and", (t) => t.and(Task.ok("next")), okExit("next"), errExit("bad")],
  ["or", (t) => t.or(err("next")), okExit(2), errExit("next")],
  ["zip with an Ok", (t) => t.zip(after(1, ok("b"))), okExit([2, "b"]), errExit("bad")],
  ["zip with an Err", (t) => t.zip(err("right")), errExit("right"), errExit("bad")],
  ["flatten of a Task", (t) => t.map((n) => Task.ok(ok(n))).flatten(), okExit(ok(2)), errExit("bad")],
  ["flatten of a Result", (t) => t.map((n) => err(n)).flatten(), errExit(2), errExit("bad")],
  ["check that passes", (t) => t.check(() => after(1, ok("dropped"))), okExit(2), errExit("bad")],
  ["check that fails", (t) => t.check(async (n) => err(n)), errExit(2), errExit("bad")],
  ["filter that passes", (t) => t.filter((n) => n === 2, thrower(BUG)), okExit(2), errExit("bad")],
  ["filter with an error", (t) => t.filter((n) => n > 2, "low"), errExit("low"), errExit("bad")],
  ["filter with a function", (t) => t.filter(() => false, String), errExit("2"), errExit("bad")],
  ["catchTag", (t) => t.catchTag("bad", async (e) => ok([e])), okExit(2), okExit(["bad"])],
  ["toVoid", (t) => t.toVoid(), okExit(undefined), errExit("bad")],
  ["orThrow", (t) => t.orThrow(), okExit(2), thrownExit("bad")],
  ["orThrow with a function", (t) => t.orThrow((e) => [e]), okExit(2), thrownExit(["bad"])],
  ["result", (t) => t.result(), okExit(ok(2)), okExit(err("bad"))],
  ["tap", (t) => t.tap(() => "ignored"), okExit(2), errExit("bad")],
  ["tapErr", (t) => t.tapErr(() => ok("ignored")), okExit(2), errExit("bad")],
  ["finally", (t) => t.finally(() => ok("ignored")), okExit(2), errExit("bad")],
  ["onCancel", (t) => t.onCancel(() => "ignored"), okExit(2), errExit("bad")],
  ["shield", (t) => t.shield(), okExit(2), errExit("bad")],
  ["abandonable", (t) => t.abandonable(), okExit(2), errExit("bad")],
  ["timeout", (t) => t.timeout(100), okExit(2), errExit("bad")],
  ["retry", (t) => t.retry({ times: 1 }), okExit(2), errExit("bad")],
];

describe.each(methods)("%s", (_name, apply, fromOk, fromErr) => {
  it("acts on an Ok and on an Err, at once or after a wait", async () => {
    expect(await exitOf(apply(Task.ok(2)))).toEqual(fromOk);
    expect(await exitOf(apply(after(1, ok(2))))).toEqual(fromOk);
    expect(await exitOf(apply(Task.err("bad")))).toEqual(fromErr);
    expect(await exitOf(apply(after(1, err("bad"))))).toEqual(fromErr);
  });

  it("passes a defect and a cancellation on", async () => {
    expect(await exitOf(apply(crash()))).toEqual(thrownExit());
    expect(await cancelAt(1, apply(after(10, ok(2))))).toEqual(cancelledExit());
  });

  it("runs nothing when it is built, and everything again at each run", async () => {
    const task = apply(Task.ok(2).tap(record));
    await advance(10);
    expect(log).toEqual([]);
    expect([await exitOf(task), await exitOf(task)]).toEqual([fromOk, fromOk]);
    expect(log).toEqual([2, 2]);
  });
});

describe("sequencing", () => {
  it("runs the left of zip and then the right, and not the right after a failure", async () => {
    await exitOf(
      job("a", 10)
        .zip(job("b", 10, err("bad")))
        .zip(job("c", 10)),
    );
    expect(log).toEqual(["a@0", "b@10"]);
  });

  it("awaits nothing in map", async () => {
    const promise = new Promise(() => undefined);
    expect(
      (
        await Task.ok()
          .map(() => promise)
          .run()
      ).unwrap(),
    ).toBe(promise);
  });

  it("catches one tag, of a class, a plain object or a string, and passes the rest on", async () => {
    const caught = (error: unknown) =>
      exitOf((Task.err(error) as Task<never, NotFound>).catchTag("NotFound", () => ok("caught")));
    for (const error of [new NotFound({ id: 1 }), { _tag: "NotFound" }, "NotFound"]) {
      expect(await caught(error)).toEqual(okExit("caught"));
    }
    for (const error of [{ _tag: "Other" }, "Other", null, undefined, 1]) {
      expect(await caught(error)).toEqual(errExit(error));
    }
  });
});

describe("the tap family", () => {
  const watched = (task: Subject) =>
    task
      .tap((n) => record(["tap", n]))
      .tapErr((e) => record(["tapErr", e]))
      .tapIf(
        (n) => n > 1,
        (n) => record(["tapIf", n]),
      )
      .tapErrIf(
        (e) => e === "bad",
        (e) => record(["tapErrIf", e]),
      );

  it("looks at its own branch, and only where the test passes", async () => {
    for (const result of [ok(1), ok(2), err("mild"), err("bad")]) {
      expect(await watched(Task.from(result)).run()).toEqual(result);
    }
    expect(log).toEqual([
      ["tap", 1],
      ["tap", 2],
      ["tapIf", 2],
      ["tapErr", "mild"],
      ["tapErr", "bad"],
      ["tapErrIf", "bad"],
    ]);
  });

  it("is cancelled with the Task that it runs, and leaves a promise behind", async () => {
    expect(
      await cancelAt(
        1,
        Task.ok().tap(() => job("look", 100).orThrow()),
      ),
    ).toEqual(cancelledExit());
    expect(log).toEqual(["look@0", "look stopped@6"]);
    expect(
      await cancelAt(
        1,
        Task.err("bad").tapErr(() => new Promise(() => undefined)),
      ),
    ).toEqual(cancelledExit());
  });
});

describe("catchThrown", () => {
  it("turns a defect into a Thrown, or into what its function gives", async () => {
    const thrown = (await crash().catchThrown().run()).unwrapErr();
    expect(thrown).toBeInstanceOf(Thrown);
    expect(thrown.cause).toBe(BUG);
    expect(await exitOf(crash().catchThrown((cause) => [cause]))).toEqual(errExit([BUG]));
  });

  it("leaves an Ok, an Err and a cancellation alone", async () => {
    expect(await exitOf(Task.ok(1).catchThrown(record))).toEqual(okExit(1));
    expect(await exitOf(Task.err("bad").catchThrown(record))).toEqual(errExit("bad"));
    expect(await cancelAt(1, Task.never().catchThrown(record))).toEqual(cancelledExit());
    expect(log).toEqual([]);
  });
});

describe("a Task as a value", () => {
  it("is not thenable, and says that it has not started", async () => {
    const task = mark("ran");
    expect(await Promise.resolve(task)).toBe(task);
    expect(log).toEqual([]);
    // eslint-disable-next-line @typescript-eslint/no-base-to-string -- the text is for mistakes, so the type does not offer it
    expect(String(task)).toBe("Task");
    expect(inspect(task)).toMatch(/^Task.*run/);
  });

  it("has a finite iterator, so a test runner can compare it", () => {
    const task = Task.ok(1);
    const iterator = task[Symbol.iterator]();
    expect([iterator.next().done, iterator.next().done, iterator.next().done]).toEqual([false, true, true]);
    expect(task).not.toEqual(Task.ok(2));
  });

  it.each([
    [undefined],
    [null],
    [NaN],
    [[[1], 2]],
    [() => 1],
    [Promise.resolve(1)],
    [err("inner")],
    [Task.err("inner")],
    [new Proxy({}, {})],
    [{ op: 1, ok: false }],
  ])("keeps the payload %o in its place", async (payload: unknown) => {
    const through = (task: Task<unknown, unknown>) =>
      Task.gen(function* () {
        const child = yield* Task.race([
          task
            .tap(() => 0)
            .timeout(1)
            .finally(() => 0),
        ]).fork();
        return ok(yield* child.join());
      });
    expect((await Task.all([through(Task.ok(payload))]).run()).unwrap()[0]).toBe(payload);
    expect((await Task.any([through(Task.err(payload))]).run()).unwrapErr()[0]).toBe(payload);
  });
});
