import { PGlite } from "@electric-sql/pglite";
import { err, none, ok, Option, requireNotNull, Result, some, Task } from "tworail";
import { maybeOne, multi, query } from "tworail/db";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { bad, good, half } from "./support.ts";

it("Chain", () => {
  const withBlock = Result.gen(function* () {
    return half(yield* half(6));
  });
  expect([half(6).andThen(half), withBlock]).toEqual([err("3 is odd"), err("3 is odd")]);
});

it("Fall back", () => {
  expect(bad.orElse((error) => ok(error.length))).toEqual(ok(3));
  expect([bad.or(err("other")), bad.or(ok(0)), good.or(ok(0))]).toEqual([err("other"), ok(0), good]);
});

it("Split a list", () => {
  expect(Result.partition([good, bad, ok(3)])).toEqual({ oks: [2, 3], errs: ["bad"] });
});

it("Retry", async () => {
  let calls = 0;
  expect(
    await Task.from(() => err(++calls))
      .retry({ times: 3, delay: 1 })
      .run(),
  ).toEqual(err(4));
});

it("Rescue", () => {
  const raise = () => {
    throw new RangeError("too far");
  };
  expect(Result.try(raise).unwrapErr().cause).toBeInstanceOf(RangeError);
  expect(Result.try(raise, (cause) => (cause as Error).message)).toEqual(err("too far"));
  expect(Result.try(raise, (cause) => (cause as Error).constructor)).toEqual(err(RangeError));
  const once = (value: unknown) => Result.try(() => value).andThen((x) => (Result.is(x) ? x : ok(x)));
  expect([2, good, bad].map(once)).toEqual([good, good, bad]);
});

it("Options", () => {
  expect([Option.fromResult(good), Option.fromResult(bad)]).toEqual([some(2), none()]);
  const firstLetter = (text: string | null) =>
    Option.fromNullable(text).andThen((x) => Option.fromNullable(x[0]));
  expect(["ab", "", null].map(firstLetter)).toEqual([some("a"), none(), none()]);
});

it("Wrap a value", () => {
  expect([requireNotNull(2, "bad"), requireNotNull(null, "bad")]).toEqual([good, bad]);
  expect([Result.wrap(2), Result.wrap(bad), Result.wrap(null), Result.wrap(null, "bad")]).toEqual([
    good,
    bad,
    err(null),
    bad,
  ]);
  expect(Result.from({ success: false, error: "bad" })).toEqual(bad);
});

it("Unwrap or raise", () => {
  expect(good.orThrow()).toBe(2);
  expect(() => err(new RangeError()).orThrow()).toThrow(RangeError);
  expect(bad.unwrapOr(0)).toBe(0);
  expect([good, bad].map((r) => r.unwrapOrElse((error) => error))).toEqual([2, "bad"]);
});

it("Rust-style names", () => {
  const seen: unknown[] = [];
  const look = (r: typeof good) => r.tap((n) => seen.push(n)).tapErr((error) => seen.push(error));
  expect([look(good).mapOr(0, (n) => -n), look(bad).unwrapOr(0), bad.unwrapOrElse(() => 1)]).toEqual([
    -2, 0, 1,
  ]);
  expect(seen).toEqual([2, "bad"]);
});

it("A wrapped function", () => {
  expect(
    [good, bad].map((r) =>
      Result.apply(
        ok((n: number) => n + 1),
        r,
      ),
    ),
  ).toEqual([ok(3), bad]);
});

describe("with PostgreSQL", () => {
  const db = new PGlite();
  beforeAll(() => db.exec("create table users (name text primary key); insert into users values ('ada')"));
  afterAll(() => db.close());

  const named = async (name: string) => (await db.query("select * from users where name = $1", [name])).rows;

  it("An optional row", async () => {
    expect(await maybeOne(() => named("ada")).run()).toEqual(ok(some({ name: "ada" })));
    expect(await maybeOne(() => named("nobody")).run()).toEqual(ok(none()));
  });

  it("Named steps", async () => {
    const signUp = (name: string, quota: typeof good) =>
      multi(db)
        .step("user", (tx) => query(() => tx.query("insert into users values ($1)", [name])).map(() => name))
        .step("quota", () => quota)
        .commit()
        .mapBoth(
          (all) => all.user,
          (failed) => (failed._tag === "StepFailed" ? failed.step : failed._tag),
        )
        .run();
    expect([await signUp("bob", good), await signUp("eve", bad)]).toEqual([ok("bob"), err("quota")]);
    expect([await named("bob"), await named("eve")]).toEqual([[{ name: "bob" }], []]);
  });
});
