import { Result as BetterResult } from "better-result";
import * as neverthrow from "neverthrow";
import { err, ok, Result, some } from "tworail";
import * as v from "valibot";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { bad, two, unreachable } from "./fixtures.js";

describe("Result.is", () => {
  it("is true for live Results alone", () => {
    expect([two, bad].map(Result.is)).toEqual([true, true]);
    expect([two.toJSON(), some(1), neverthrow.ok(1), null, undefined, "Result"].filter(Result.is)).toEqual(
      [],
    );
  });
});

describe("Result.wrap", () => {
  it("passes a Result", () => {
    expect(Result.wrap(two)).toBe(two);
    expect(Result.wrap(bad, unreachable)).toBe(bad);
  });

  it.each([0, "", false, NaN, { ok: false, error: 1 }])("makes an Ok of %o", (value) => {
    expect(Result.wrap(value, unreachable)).toStrictEqual(ok(value));
  });

  it.each([null, undefined])("makes an Err of %o", (value) => {
    expect(Result.wrap(value)).toStrictEqual(err(value));
    expect(Result.wrap(value, "Missing")).toStrictEqual(err("Missing"));
    expect(Result.wrap(value, () => "Made")).toStrictEqual(err("Made"));
  });
});

describe("Result.from", () => {
  it("passes a live Result", () => {
    expect(Result.from(two)).toBe(two);
  });

  it("reads neverthrow's results", () => {
    expect(Result.from(neverthrow.ok(2))).toStrictEqual(two);
    expect(Result.from(neverthrow.ok(undefined))).toStrictEqual(ok());
    expect(Result.from(neverthrow.err("bad"))).toStrictEqual(bad);
  });

  it("reads better-result's results", () => {
    expect(Result.from(BetterResult.ok(2))).toStrictEqual(two);
    expect(Result.from(BetterResult.ok())).toStrictEqual(ok());
    expect(Result.from(BetterResult.err("bad"))).toStrictEqual(bad);
  });

  it("reads what Zod's safeParse gives", () => {
    const refused = z.number().safeParse("x");
    expect(Result.from(z.number().safeParse(2))).toStrictEqual(two);
    expect(Result.from(z.undefined().safeParse(undefined))).toStrictEqual(ok());
    expect(Result.from(refused).unwrapErr()).toBe(refused.error);
  });

  it("reads settled promises", async () => {
    const settled = await Promise.allSettled([Promise.resolve(2), Promise.reject("bad")]);
    expect(settled.map(Result.from)).toStrictEqual([two, bad]);
  });

  it.each([
    [{ ok: true, value: 2 }, two],
    [{ ok: false, error: "bad" }, bad],
    [{ ok: true }, ok()],
    [{ ok: false }, err(undefined)],
    [{ data: 2, error: null, status: 200 }, two],
    [{ data: null, error: undefined }, ok(null)],
    [{ data: 2, error: "bad" }, bad],
    [{ data: null, error: 0 }, err(0)],
  ])("reads %o", (other, expected) => {
    expect(Result.from(other)).toStrictEqual(expected);
  });

  it.each<[string, unknown]>([
    ["a good Response", new Response("fine")],
    ["a failed Response", new Response("gone", { status: 404 })],
    ["Valibot's success", v.safeParse(v.number(), 2)],
    ["Valibot's failure", v.safeParse(v.number(), "x")],
    ["a plain Ok with one more key", { ok: true, value: 1, status: 200 }],
    ["a plain Err with one more key", { ok: false, error: 1, status: 500 }],
    ["an Ok flag with an error", { ok: true, error: 1 }],
    ["an Err flag with a value", { ok: false, value: 1 }],
    ["a flag that is no boolean", { ok: 1, value: 1 }],
    ["a fulfilled status with no value", { status: "fulfilled", reason: 1 }],
    ["a rejected status with no reason", { status: "rejected", value: 1 }],
    ["a success with no data", { success: true, error: 1 }],
    ["a failure with no error", { success: false, data: 1 }],
    ["isOk with no value", { isOk: () => true, error: 1 }],
    ["isOk with no error", { isOk: () => false, value: 1 }],
    ["an isOk that is no method", { isOk: true, value: 1 }],
    ["an Option", some(1)],
    ["null", null],
    ["a string", "ok"],
  ])("refuses %s", (_name, other) => {
    expect(() => Result.from(other)).toThrow(/^Result\.from: expected a plain Result/);
  });
});
