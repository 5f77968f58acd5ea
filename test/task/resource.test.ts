import { err, ok, Task } from "tworail";
import { describe, expect, expectTypeOf, it } from "vitest";
import {
  after,
  blockOf,
  cancelAt,
  crash,
  errExit,
  exitOf,
  job,
  log,
  mark,
  note,
  okExit,
  resource,
  thrownExit,
  useFakeClock,
} from "./support.ts";

useFakeClock();

const open = Task.resource(function* <E>(last: Task<unknown, E>) {
  yield* resource("a");
  yield* Task.defer((exit) => note(`deferred ${exit.kind}`)());
  yield* job("fork", 100).fork();
  yield* last;
  return ok("opened");
});

describe("Task.resource", () => {
  it("hands what it acquired, deferred and forked to the caller's scope on Ok", async () => {
    const task = blockOf(resource("before"), open(Task.ok()), after(10, mark("used")), Task.err("bad"));
    expect(await exitOf(task)).toEqual(errExit("bad"));
    expect(log).toEqual([
      "fork@0",
      "used@10",
      "fork stopped@15",
      "deferred err@15",
      "release a@15",
      "release before@15",
    ]);
  });

  it.each([
    ["err", Task.err("bad")],
    ["thrown", crash()],
  ])("releases it at once on the exit %s", async (kind, last) => {
    await exitOf(blockOf(open<string>(last).catchThrown().result(), mark("next")));
    expect(log).toEqual(["fork@0", "fork stopped@5", `deferred ${kind}@5`, "release a@5", "next@5"]);
  });

  it("releases it when cancelled", async () => {
    await cancelAt(10, open(Task.never()));
    expect(log).toEqual(["fork@0", "fork stopped@15", "deferred cancelled@15", "release a@15"]);
  });

  it("ends a finally with the body", async () => {
    const body = Task.resource(function* () {
      try {
        yield* resource("a");
      } finally {
        note("finally")();
      }
    });
    await exitOf(body().and(mark("next")));
    expect(log).toEqual(["finally@0", "next@0", "release a@0"]);
  });

  it("answers for a fork's defect until it has handed the fork on", async () => {
    const forking = Task.resource(function* (ms: number) {
      yield* after(5, crash()).fork();
      yield* Task.sleep(ms);
    });
    const caught = (ms: number) =>
      blockOf(
        forking(ms).catchThrown(() => "Caught"),
        Task.never(),
      );
    expect([await exitOf(caught(10)), await exitOf(caught(1))]).toEqual([errExit("Caught"), thrownExit()]);
  });

  it("has the types of Task.fn, and names itself in misuse", () => {
    expectTypeOf(open(Task.err("bad"))).toEqualTypeOf<Task<string, "bad">>();
    expect(() => Task.resource(1 as never)).toThrow(/^Task.resource: expected a generator function/);
  });
});

it("Task.gen runs its body with the given this, typed", async () => {
  const shop = { stock: 2 };
  const sell = Task.gen(shop, function* () {
    yield* Task.sleep(1);
    return this.stock > 0 ? ok(--this.stock) : err("SoldOut");
  });
  expectTypeOf(sell).toEqualTypeOf<Task<number, "SoldOut">>();
  expect([await exitOf(sell), await exitOf(sell), await exitOf(sell)]).toEqual([
    okExit(1),
    okExit(0),
    errExit("SoldOut"),
  ]);
});
