import {
  err,
  none,
  ok,
  Option,
  requireEmpty,
  requireEqual,
  requireFalse,
  requireHead,
  requireNone,
  requireNotEmpty,
  requireNotNull,
  requireSome,
  requireTrue,
  Result,
  some,
  Task,
  Validation,
} from "tworail";
import { expect, it } from "vitest";
import { bad, good, half, tracer } from "./support.ts";

it("Computation expressions", async () => {
  const sync = Result.gen(function* () {
    return ok((yield* good) + (yield* bad));
  });
  const optional = Option.gen(function* () {
    return some((yield* some(1)) + 1);
  });
  const cold = Task.gen(function* () {
    return ok((yield* Task.ok(1)) + (yield* good));
  });
  const started = Result.gen(async function* () {
    return ok((yield* await Promise.resolve(good)) * 2);
  });
  expect([sync, optional, await cold.run(), await started]).toEqual([bad, some(2), ok(3), ok(4)]);
});

it("Bind together", async () => {
  expect(Result.all([good, ok("a")])).toEqual(ok([2, "a"]));
  expect(Result.all([good, bad, err("later")])).toEqual(bad);
  const { log, traced } = tracer();
  expect(await Task.all([traced("a"), traced("b")]).run()).toEqual(ok(["a", "b"]));
  expect(log).toEqual(["+a", "+b", "-a", "-b"]);
});

it("Bind and keep all errors", async () => {
  expect(Validation.all([bad, good, err("worse")]).mapErr(Validation.errors)).toEqual(err(["bad", "worse"]));
  const both = Task.validate([Task.yieldNow().and(bad), Task.err("worse")]);
  expect(await both.mapErr(Validation.errors).run()).toEqual(err(["bad", "worse"]));
});

it("Bind other types", async () => {
  const chain = Task.ok(1)
    .andThen((n) => Task.ok(n + 1))
    .andThen((n) => ok(n + 1))
    .andThen((n) => Promise.resolve(ok(n + 1)))
    .andThen((n) => Result.from({ data: n + 1, error: null }));
  expect(await chain.run()).toEqual(ok(5));
});

it("Test a value", () => {
  expect([ok(4).check(half), ok(3).check(half)]).toEqual([ok(4), err("3 is odd")]);
  expect([1, 3].map((least) => good.filter((n) => n > least, "small"))).toEqual([good, err("small")]);
});

it("Simple guards", () => {
  expect([requireTrue(true, "e"), requireTrue(false, "e")]).toEqual([ok(), err("e")]);
  expect([requireFalse(false, "e"), requireFalse(true, "e")]).toEqual([ok(), err("e")]);
  expect([requireNotNull(0, "e"), requireNotNull(null, "e")]).toEqual([ok(0), err("e")]);
  expect([requireEmpty([], "e"), requireEmpty([1], "e")]).toEqual([ok(), err("e")]);
  expect([requireNotEmpty([1], "e"), requireNotEmpty([], "e")]).toEqual([ok(), err("e")]);
  expect([requireHead([1, 2], "e"), requireHead([], "e")]).toEqual([ok(1), err("e")]);
});

it("Option guards", () => {
  expect([requireSome(some(1), "e"), requireSome(none(), () => "lazy")]).toEqual([ok(1), err("lazy")]);
  expect([requireNone(none(), "e"), requireNone(some(1), () => "lazy")]).toEqual([ok(), err("lazy")]);
});

it("Equality guards", () => {
  expect([requireEqual([1], [1], "e"), requireEqual([1], [2], "e")]).toEqual([ok(), err("e")]);
});

it("Async guards", async () => {
  const required = (found: Option<number>) =>
    Task.ok(found)
      .andThen((x) => requireSome(x, "e"))
      .run();
  expect([await required(some(1)), await required(none())]).toEqual([ok(1), err("e")]);
});

it("Replace the error", () => {
  expect([good, bad].map((r) => r.mapErr(() => "other"))).toEqual([good, err("other")]);
});

it("Defaults", () => {
  expect([good, bad].map((r) => r.unwrapOr(0))).toEqual([2, 0]);
  expect([good, bad].map((r) => r.unwrapOrElse((error) => error.length))).toEqual([2, 3]);
  expect([good, bad].map((r) => r.unwrapErrOr("fine"))).toEqual(["fine", "bad"]);
  expect([bad.toVoid()].map((r) => r.unwrapOr(undefined))).toEqual([undefined]);
});

it("Tees", () => {
  const log: string[] = [];
  const tee = (r: typeof good, wanted: boolean) =>
    r
      .tap(() => log.push("tap"))
      .tapErr(() => log.push("tapErr"))
      .tapIf(
        () => wanted,
        () => log.push("tapIf"),
      )
      .tapErrIf(
        () => wanted,
        () => log.push("tapErrIf"),
      );
  expect([tee(good, true), tee(bad, true), tee(good, false), tee(bad, false)]).toEqual([
    good,
    bad,
    good,
    bad,
  ]);
  expect(log).toEqual(["tap", "tapIf", "tapErr", "tapErrIf", "tap", "tapErr"]);
});

it("Traversals", () => {
  expect(Result.traverse([1, 2, 3], half)).toEqual(err("1 is odd"));
  expect(Validation.traverse([1, 2, 3], half).mapErr(Validation.errors)).toEqual(
    err(["1 is odd", "3 is odd"]),
  );
});
