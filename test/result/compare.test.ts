import { err, ok, Result } from "tworail";
import { describe, expect, it } from "vitest";
import { bad, two, unreachable } from "./fixtures.js";

describe("Result.equals", () => {
  it("compares payloads on the same branch by content", () => {
    expect([Result.equals(ok([1]), ok([1])), Result.equals(ok([1]), ok([2]))]).toEqual([true, false]);
    expect([Result.equals(err([1]), err([1])), Result.equals(err([1]), err([2]))]).toEqual([true, false]);
  });

  it("finds different branches unequal without asking", () => {
    expect(Result.equals(ok(), err(undefined), unreachable, unreachable)).toBe(false);
    expect(Result.equals(err(undefined), ok(), unreachable, unreachable)).toBe(false);
  });

  it("asks the given function for the branch, with the payloads in order", () => {
    expect(Result.equals(two, ok(3), (a, b) => a < b, unreachable)).toBe(true);
    expect(Result.equals(bad, err("ba"), unreachable, (a, b) => a.startsWith(b))).toBe(true);
    expect(Result.equals(two, two, () => false)).toBe(false);
  });
});

describe("Result.compare", () => {
  it("sorts an Err before an Ok without asking", () => {
    expect(Result.compare(err(9), ok(1), unreachable, unreachable)).toBe(-1);
    expect(Result.compare(ok(1), err(9), unreachable, unreachable)).toBe(1);
  });

  it.each([
    [1, 2, -1],
    [10, 9, 1],
    [1, 1, 0],
    ["a", "b", -1],
    [NaN, 1, 0],
  ])("orders %o and %o by <", (a, b, order) => {
    expect(Result.compare(ok(a), ok(b))).toBe(order);
    expect(Result.compare(err(a), err(b))).toBe(order);
  });

  it("gives only the sign of what the given function answers", () => {
    expect(Result.compare(two, ok(50), (a, b) => b - a, unreachable)).toBe(1);
    expect(Result.compare(err(2), err(50), unreachable, (a, b) => a - b)).toBe(-1);
    expect(Result.compare(two, two, () => -0)).toBe(0);
  });
});
