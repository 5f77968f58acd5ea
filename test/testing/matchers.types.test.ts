import type { expect as jestExpect } from "@jest/globals";
import { none, ok } from "tworail";
import { matchers } from "tworail/testing";
import { type Assertion, expect, expectTypeOf, it } from "vitest";

expect.extend(matchers);

it("types the matchers for Vitest", () => {
  expectTypeOf(expect(ok(1)))
    .toHaveProperty("toBeOk")
    .toEqualTypeOf<(expected?: unknown) => void>();
  expectTypeOf(expect(none()).not).toHaveProperty("toBeNone").toEqualTypeOf<() => void>();
  expectTypeOf<Assertion["resolves"]["toBeErr"]>().returns.toEqualTypeOf<Promise<void>>();
});

it("types the matchers for @jest/globals", () => {
  type Jest = ReturnType<typeof jestExpect>;
  expectTypeOf(matchers).toExtend<Parameters<typeof jestExpect.extend>[0]>();
  expectTypeOf<Jest["not"]["toBeSome"]>().toEqualTypeOf<(expected?: unknown) => void>();
  expectTypeOf<Jest["resolves"]["toBeNone"]>().toEqualTypeOf<() => Promise<void>>();
  expectTypeOf<typeof jestExpect.not.toBeOk>().toEqualTypeOf<(expected?: unknown) => unknown>();
});
