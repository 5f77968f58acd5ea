import {
  none,
  requireEmpty,
  requireEqual,
  requireFalse,
  requireHead,
  requireNone,
  requireNotEmpty,
  requireNotNull,
  requireSome,
  requireTrue,
  type Result,
  some,
  TimedOut,
} from "tworail";
import { describe, expectTypeOf, it } from "vitest";

describe("the guards' types", () => {
  it("keep the error's literal, given or made", () => {
    expectTypeOf(requireTrue(true, "No")).toEqualTypeOf<Result<void, "No">>();
    expectTypeOf(requireFalse(true, () => "No")).toEqualTypeOf<Result<void, "No">>();
    expectTypeOf(requireNone(none(), () => new TimedOut({ ms: 1 }))).toEqualTypeOf<Result<void, TimedOut>>();
    expectTypeOf([requireEqual(1, 2, 409), requireEmpty([], 409), requireNotEmpty([], 409)]).toEqualTypeOf<
      Result<void, 409>[]
    >();
  });

  it("hold the value that was found", () => {
    expectTypeOf(requireSome(some(1), "No")).toEqualTypeOf<Result<number, "No">>();
    expectTypeOf(requireNotNull([1, null].at(0), "No")).toEqualTypeOf<Result<number, "No">>();
    expectTypeOf(requireHead([1, undefined], "No")).toEqualTypeOf<Result<number | undefined, "No">>();
  });

  it("refuse arguments of the wrong sort", () => {
    expectTypeOf(() => {
      // @ts-expect-error The error is missing.
      requireTrue(true);
      // @ts-expect-error A number is no condition.
      requireTrue(0, "No");
      // @ts-expect-error A nullable value is no Option.
      requireSome(null, "No");
      // @ts-expect-error These can never be equal.
      requireEqual(1, "1", "No");
    }).toBeFunction();
  });
});
