import { err, ok, Result } from "tworail";
import { describe, expect, it } from "vitest";
import { bad, two, unreachable, watched } from "./fixtures.js";

describe("Result.all", () => {
  it("gives an array for an array or any other iterable", () => {
    expect(Result.all([two, ok(["a"])])).toStrictEqual(ok([2, ["a"]]));
    expect(Result.all(new Set([two, ok(3)]))).toStrictEqual(ok([2, 3]));
    expect(Result.all([])).toStrictEqual(ok([]));
  });

  it("gives a record for a record", () => {
    expect(Result.all({ a: two, length: ok("b") })).toStrictEqual(ok({ a: 2, length: "b" }));
    expect(Result.all({})).toStrictEqual(ok({}));
    expect(Result.all({ a: two, b: bad, c: err("later") })).toBe(bad);
  });

  it("stops pulling at the first Err and closes the source", () => {
    const { source, log } = watched(two, bad, err("later"));
    expect(Result.all(source)).toBe(bad);
    expect(log).toEqual({ pulled: 2, closed: true });
  });
});

describe("Result.traverse", () => {
  it("passes each item with its index", () => {
    expect(Result.traverse("ab", (item, index) => ok(`${item}${index}`))).toStrictEqual(ok(["a0", "b1"]));
    expect(Result.traverse([], unreachable)).toStrictEqual(ok([]));
  });

  it("stops pulling at the first Err and closes the source", () => {
    const { source, log } = watched(1, 2, 3);
    expect(Result.traverse(source, (n) => (n < 2 ? two : bad))).toBe(bad);
    expect(log).toEqual({ pulled: 2, closed: true });
  });
});

describe("Result.partition", () => {
  it("unwraps both branches in order", () => {
    const parts = Result.partition([two, bad, ok([3]), err(["worse"])]);
    expect(parts).toStrictEqual({ oks: [2, [3]], errs: ["bad", ["worse"]] });
    expect(Result.partition([])).toStrictEqual({ oks: [], errs: [] });
  });
});

describe("Result.mapN", () => {
  it("passes the values as arguments, or gives the first Err", () => {
    expect(Result.mapN([ok("ab"), two], (text, times) => text.repeat(times))).toStrictEqual(ok("abab"));
    expect(Result.mapN([two, bad, err("later")], unreachable)).toBe(bad);
  });
});

describe("Result.apply", () => {
  it("calls the function on the value, or gives the function's Err first", () => {
    expect(Result.apply(ok(String), two)).toStrictEqual(ok("2"));
    expect(Result.apply(ok(unreachable), bad)).toBe(bad);
    expect(Result.apply(err("no function"), bad)).toStrictEqual(err("no function"));
  });
});
