import assert from "node:assert";
import { runInNewContext } from "node:vm";
import { err, none, ok, Result, some } from "tworail";
import { describe, expect, it } from "vitest";

describe("deep equality in test runners", () => {
  const distinct = () => [
    ok(1),
    ok(2),
    ok([1]),
    ok(),
    ok(ok(1)),
    ok(err(1)),
    err(1),
    err(2),
    err(undefined),
    some(1),
    some(2),
    some(undefined),
    none(),
  ];
  const holds = (check: () => void) => Result.try(check).ok;

  it.each<[string, (a: unknown, b: unknown) => void]>([
    ["Vitest's toEqual", (a, b) => expect(a).toEqual(b)],
    ["Vitest's toStrictEqual", (a, b) => expect(a).toStrictEqual(b)],
    ["assert.deepStrictEqual", assert.deepStrictEqual],
  ])("%s finds a value equal to its twin and to no other", (_name, check) => {
    const matches = distinct().map((a) =>
      distinct().flatMap((b, index) => (holds(() => check(a, b)) ? [index] : [])),
    );
    expect(matches).toEqual(distinct().map((_, index) => [index]));
  });

  it("iterating over a value ends", () => {
    expect([ok(1), err(1), some(1), none()].map((value) => [...value].length)).toEqual([1, 1, 1, 1]);
  });
});

describe("the default equality", () => {
  const equal = (a: unknown, b: unknown) => [Result.equals(ok(a), ok(b)), Result.equals(ok(b), ok(a))];
  const key = Symbol("key");
  class Point {
    x = 1;
  }

  it.each<[string, unknown, unknown]>([
    ["NaN", NaN, NaN],
    ["the two zeros", [0], [-0]],
    ["nested arrays and records", { a: [1, { b: null }], c: 2 }, { c: 2, a: [1, { b: null }] }],
    ["a record with no prototype", { __proto__: null, a: 1 }, { a: 1 }],
    ["Dates", new Date(5), new Date(5)],
    ["invalid Dates", new Date(NaN), new Date(NaN)],
    ["Results and Options", ok(some([err(none())])), ok(some([err(none())]))],
    ["values of another realm", runInNewContext("({ a: [new Date(5)] })"), { a: [new Date(5)] }],
  ])("goes by content for %s", (_name, a, b) => {
    expect(equal(a, b)).toEqual([true, true]);
  });

  it.each<[string, unknown, unknown]>([
    ["null and undefined", null, undefined],
    ["a number and its text", 1, "1"],
    ["arrays of different length", [1], [1, undefined]],
    ["an array and a record", [], {}],
    ["a missing key and an undefined one", { a: undefined }, {}],
    ["different keys", { a: undefined }, { b: undefined }],
    ["values under a symbol", { [key]: 1 }, { [key]: 2 }],
    ["different Dates", new Date(5), new Date(6)],
    ["a Result and its plain form", ok(1), { ok: true, value: 1 }],
    ["two Maps", new Map(), new Map()],
    ["two errors", new Error("a"), new Error("a")],
    ["two class instances", new Point(), new Point()],
  ])("tells apart %s", (_name, a, b) => {
    expect(equal(a, b)).toEqual([false, false]);
  });

  it("ends on cycles", () => {
    const ring = (label: string) => {
      const node = { label, next: [] as unknown[] };
      node.next.push(node, ok(node));
      return node;
    };
    expect(equal(ring("a"), ring("a"))).toEqual([true, true]);
    expect(equal(ring("a"), { label: "a", next: ring("b").next })).toEqual([false, false]);
  });

  it("uses constant stack", () => {
    const nest = (leaf: unknown) => Array.from({ length: 100_000 }).reduce((inner) => [inner], leaf);
    expect(equal(nest(1), nest(1))).toEqual([true, true]);
    expect(equal(nest(1), nest(2))).toEqual([false, false]);
  });
});
