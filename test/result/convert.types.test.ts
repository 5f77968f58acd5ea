import { Result as BetterResult } from "better-result";
import * as neverthrow from "neverthrow";
import { ok, Result } from "tworail";
import { describe, expectTypeOf, it } from "vitest";
import { z } from "zod";

describe("Result.wrap", () => {
  const mixed = 1 as number | null | Result<string, "Inner">;

  it("splits a union into values and errors", () => {
    expectTypeOf(Result.wrap(mixed)).toEqualTypeOf<Result<number | string, "Inner" | null>>();
    expectTypeOf(Result.wrap(mixed, () => "Missing")).toEqualTypeOf<
      Result<number | string, "Inner" | "Missing">
    >();
  });

  it("knows nothing of an unknown value, which may be an Err", () => {
    expectTypeOf(Result.wrap<unknown>(mixed)).toEqualTypeOf<Result<unknown, unknown>>();
  });
});

describe("Result.from", () => {
  it("reads other libraries' types", () => {
    const theirs = neverthrow.ok(1) as neverthrow.Result<number, "Bad">;
    const better = BetterResult.ok(1) as BetterResult<number, "Bad">;
    expectTypeOf(Result.from(theirs)).toEqualTypeOf<Result<number, "Bad">>();
    expectTypeOf(Result.from(better)).toEqualTypeOf<Result<number, "Bad">>();
    expectTypeOf(Result.from(z.string().safeParse(1))).toEqualTypeOf<Result<string, z.ZodError<string>>>();
  });

  it("reads { data, error } as Supabase types it", () => {
    type Answer<T> = { data: T; error: null; status: number } | { data: null; error: Error; status: number };
    expectTypeOf((answer: Answer<string[]>) => Result.from(answer)).returns.toEqualTypeOf<
      Result<string[], Error>
    >();
    expectTypeOf((answer: Answer<string | null>) => Result.from(answer)).returns.toEqualTypeOf<
      Result<string | null, Error>
    >();
    expectTypeOf((answer: { data: 1 | null; error: Error | null }) =>
      Result.from(answer),
    ).returns.toEqualTypeOf<Result<1 | null, Error>>();
  });

  it("reads a settled promise and our own plain form", () => {
    expectTypeOf((settled: PromiseSettledResult<number>) => Result.from(settled)).returns.toEqualTypeOf<
      Result<number, unknown>
    >();
    expectTypeOf(Result.from((ok(1) as Result<number, "Bad">).toJSON())).toEqualTypeOf<
      Result<number, "Bad">
    >();
  });

  it("keeps the types when passed point-free", () => {
    expectTypeOf((all: PromiseSettledResult<number>[]) => all.map(Result.from)).returns.toEqualTypeOf<
      Result<number, unknown>[]
    >();
  });

  it("promises nothing about parsed JSON", () => {
    expectTypeOf(Result.from(JSON.parse('{"ok":true}'))).toEqualTypeOf<Result<unknown, unknown>>();
  });
});
