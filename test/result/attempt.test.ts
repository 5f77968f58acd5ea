import { err, ok, Result, Thrown } from "tworail";
import { describe, expect, it, vi } from "vitest";
import { bad, unreachable } from "./fixtures.js";

const boom = new Error("boom");
const explode = (): never => {
  throw boom;
};

function expectThrownBoom(result: Result<unknown, Thrown>) {
  expect(result.unwrapErr()).toBeInstanceOf(Thrown);
  expect(result.unwrapErr().cause).toBe(boom);
}

describe("Result.try", () => {
  it("holds what the function returns, a Result too", () => {
    expect(Result.try(() => 1, unreachable)).toStrictEqual(ok(1));
    expect(Result.try(() => null)).toStrictEqual(ok(null));
    expect(Result.try(() => bad)).toStrictEqual(ok(bad));
  });

  it("makes a Thrown of a throw, or what onThrow makes of it", () => {
    expectThrownBoom(Result.try(explode));
    expect(Result.try(explode, (cause) => ({ cause }))).toStrictEqual(err({ cause: boom }));
  });
});

describe("Result.tryAsync", () => {
  it("starts at once, and holds a value or a promise's value", async () => {
    const load = vi.fn(async () => 1);
    const pending = Result.tryAsync(load, unreachable);
    expect(load).toHaveBeenCalledOnce();
    expect(await pending).toStrictEqual(ok(1));
    expect(await Result.tryAsync(() => 2)).toStrictEqual(ok(2));
  });

  it("catches a rejection and a synchronous throw", async () => {
    expectThrownBoom(await Result.tryAsync(() => Promise.reject(boom)));
    expect(await Result.tryAsync(explode, (cause) => [cause])).toStrictEqual(err([boom]));
  });

  it("rejects with a throw from onThrow", async () => {
    await expect(Result.tryAsync(unreachable, explode)).rejects.toBe(boom);
  });
});

describe("Result.safe", () => {
  it("passes on the arguments and this", () => {
    const add = Result.safe(function (this: { base: number }, a: number, b: number) {
      return this.base + a + b;
    });
    expect(add.call({ base: 100 }, 20, 3)).toStrictEqual(ok(123));
  });

  it("makes a Thrown of a throw, or what onThrow makes of it", () => {
    expectThrownBoom(Result.safe(explode)());
    expect(Result.safe(explode, (cause) => [cause])()).toStrictEqual(err([boom]));
  });
});
