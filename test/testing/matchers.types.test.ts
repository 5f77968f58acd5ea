import type { expect as jestExpect } from "@jest/globals";
import { none, ok } from "tworail";
import { matchers } from "tworail/testing";
import { expect, expectTypeOf, it } from "vitest";

expect.extend(matchers);

it("types the matchers for Vitest", () => {
  expectTypeOf(expect(ok(1)))
    .toHaveProperty("toBeOk")
    .toEqualTypeOf<(expected?: unknown) => void>();
  expectTypeOf(expect(none()).not).toHaveProperty("toBeNone").toEqualTypeOf<() => void>();
  expectTypeOf<ReturnType<typeof expect>["resolves"]["toBeErr"]>().returns.toEqualTypeOf<Promise<void>>();
});

it("types the matchers for @jest/globals", () => {
  type Assertion = ReturnType<typeof jestExpect>;
  expectTypeOf(matchers).toExtend<Parameters<typeof jestExpect.extend>[0]>();
  expectTypeOf<Assertion["not"]["toBeSome"]>().toEqualTypeOf<(expected?: unknown) => void>();
  expectTypeOf<Assertion["resolves"]["toBeNone"]>().toEqualTypeOf<() => Promise<void>>();
  expectTypeOf<typeof jestExpect.not.toBeOk>().toEqualTypeOf<(expected?: unknown) => unknown>();
});
