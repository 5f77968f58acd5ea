import { err, none, ok, Option, Result, some, Task, UnwrapError } from "tworail";
import { expect, it } from "vitest";
import { bad, good, half } from "./support.ts";

const both = [good, bad];

it("Bind", () => {
  const halved = Result.fn(function* (r: typeof good) {
    return half(yield* r);
  });
  expect(both.map((r) => r.andThen(half))).toEqual([ok(1), bad]);
  expect(both.map(halved)).toEqual([ok(1), bad]);
});

it("Map", () => {
  expect(both.map((r) => r.map((n) => n + 1))).toEqual([ok(3), bad]);
  expect(both.map((r) => r.map(() => "x"))).toEqual([ok("x"), bad]);
  expect(both.map((r) => r.mapErr((error) => error.length))).toEqual([good, err(3)]);
  expect(both.map((r) => r.mapBoth(String, (error) => error.length))).toEqual([ok("2"), err(3)]);
});

it("Several arguments", () => {
  expect(both.map((r) => Result.mapN([ok(1), r, ok(3), ok(4), ok(5)], (...all) => all.join("")))).toEqual([
    ok("12345"),
    bad,
  ]);
  expect(
    both.map((r) =>
      Result.apply(
        ok((n: number) => -n),
        r,
      ),
    ),
  ).toEqual([ok(-2), bad]);
  expect(both.map((r) => r.zip(ok("b")))).toEqual([ok([2, "b"]), bad]);
});

it("And, or", () => {
  expect(both.map((r) => r.and(ok(9)))).toEqual([ok(9), bad]);
  expect(both.map((r) => r.or(ok(9)))).toEqual([good, ok(9)]);
  expect(both.map((other) => ok(9).check(() => other))).toEqual([ok(9), bad]);
});

it("Recover", async () => {
  expect(both.map((r) => r.orElse((error) => ok(error)))).toEqual([good, ok("bad")]);
  expect(
    await Task.from(bad)
      .orElse((error) => Task.sleep(1).map(() => error))
      .run(),
  ).toEqual(ok("bad"));
});

it("Reshape", () => {
  expect([Result.all([good, good]), Result.all(both)]).toEqual([ok([2, 2]), bad]);
  expect(both.map((r) => ok(r).flatten())).toEqual(both);
  expect([ok(some(2)), ok(none()), err("bad")].map((r) => Option.transpose(r))).toEqual([
    some(good),
    none(),
    some(bad),
  ]);
});

it("Catch an exception", () => {
  expect(
    Result.try(
      () => BigInt("x"),
      (cause) => cause,
    ).unwrapErr(),
  ).toBeInstanceOf(SyntaxError);
});

it("To and from Option", () => {
  expect(both.map((r) => Option.fromResult(r))).toEqual([some(2), none()]);
  expect([some(2).okOr("bad"), none().okOr("bad")]).toEqual(both);
});

it("A default value", () => {
  expect(both.map((r) => [r.unwrapOr(0), r.unwrapOrElse(() => 1)])).toEqual([
    [2, 2],
    [0, 1],
  ]);
});

it("Unwrap", () => {
  expect([good.unwrap(), good.expect("a number")]).toEqual([2, 2]);
  expect(() => bad.unwrap()).toThrow(UnwrapError);
  expect(() => bad.expect("a number")).toThrow("a number");
  expect(both.map((r) => r.unwrapErrOr("fine"))).toEqual(["fine", "bad"]);
});

it("Fold", () => {
  expect(both.map((r) => r.mapOr("none", String))).toEqual(["2", "none"]);
  expect(both.map((r) => r.match({ ok: (n) => -n, err: (error) => error.length }))).toEqual([-2, 3]);
  expect(both.map((r) => (r.ok ? r.value : r.error))).toEqual([2, "bad"]);
});

it("Peek", () => {
  const seen: unknown[] = [];
  expect(both.map((r) => r.tap((n) => seen.push(n)).tapErr((error) => seen.push(error)))).toEqual(both);
  expect(seen).toEqual([2, "bad"]);
});

it("Compare and print", () => {
  expect([Result.equals(ok([1]), ok([1])), Result.equals(ok(1), err(1))]).toEqual([true, false]);
  expect([ok(3), good, bad].sort((a, b) => Result.compare(a, b))).toEqual([bad, good, ok(3)]);
  expect(both.map((r) => String(r))).toEqual(["Ok(2)", 'Err("bad")']);
  expect(bad.match({ ok: (n) => `Ok ${n}`, err: (error) => `Error ${error}` })).toBe("Error bad");
});
