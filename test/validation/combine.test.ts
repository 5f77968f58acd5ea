import { err, ok, requireTrue, Validation } from "tworail";
import { describe, expect, it } from "vitest";
import { bad, two } from "../result/fixtures.js";

const invalid = (...issues: [PropertyKey[], unknown][]) =>
  err({ _tag: "Invalid", issues: issues.map(([path, error]) => ({ path, error })) });

describe("Validation.all", () => {
  it("gives the values in the shape of the collection", () => {
    expect(Validation.all([two, ok("a")])).toStrictEqual(ok([2, "a"]));
    expect(Validation.all(new Set([two]))).toStrictEqual(ok([2]));
    expect(Validation.all({ two })).toStrictEqual(ok({ two: 2 }));
    expect(Validation.all([])).toStrictEqual(ok([]));
  });

  it("gives every error in input order, under its index or key", () => {
    expect(Validation.all([bad, two, err("worse")])).toStrictEqual(invalid([[0], "bad"], [[2], "worse"]));
    expect(Validation.all({ z: bad, a: two, "": err(null) })).toStrictEqual(
      invalid([["z"], "bad"], [[""], null]),
    );
  });

  it("still checks the members that come after an Err", () => {
    expect(() => Validation.all({ bad, two, late: 42 as never })).toThrow('at key "late", got 42');
    expect(() => Validation.all([bad, two, 42 as never])).toThrow("at index 2, got 42");
  });

  it("leaves the collection as it was", () => {
    const [tuple, record] = [[two, two], { two }];
    expect([Validation.all(tuple), Validation.all(record)]).toStrictEqual([ok([2, 2]), ok({ two: 2 })]);
    expect([tuple, record]).toStrictEqual([[two, two], { two }]);
  });

  it("flattens a nested Invalid, and leaves that one as it was", () => {
    const item = Validation.all({ sku: bad, count: err("Zero") });
    expect(Validation.all({ items: Validation.all([two, item]), id: bad })).toStrictEqual(
      invalid([["items", 1, "sku"], "bad"], [["items", 1, "count"], "Zero"], [["id"], "bad"]),
    );
    expect(item).toStrictEqual(invalid([["sku"], "bad"], [["count"], "Zero"]));
  });

  it.each<[string, unknown]>([
    ["an array", ["a", "b"]],
    ["the tag without issues", { _tag: "Invalid" }],
    ["the tag with no issue", { _tag: "Invalid", issues: [] }],
    ["the tag with issues of another sort", { _tag: "Invalid", issues: ["too short", null] }],
    ["issues without the tag", { issues: [{ path: [], error: "a" }] }],
  ])("keeps %s whole, as one issue", (_name, error) => {
    expect(Validation.all([err(error)])).toStrictEqual(invalid([[0], error]));
  });
});

describe("Validation.traverse", () => {
  it("passes each item with its index, and goes on after an Err", () => {
    expect(Validation.traverse("ab", (item, index) => ok(`${item}${index}`))).toStrictEqual(ok(["a0", "b1"]));
    expect(Validation.traverse("ab", (item, index) => err(`${item}${index}`))).toStrictEqual(
      invalid([[0], "a0"], [[1], "b1"]),
    );
  });
});

describe("Validation.check", () => {
  it("keeps the value if every rule passes", () => {
    expect(
      Validation.check("a", [() => ok("ignored"), (text) => requireTrue(text === "a", "No")]),
    ).toStrictEqual(ok("a"));
    expect(Validation.check("a", [])).toStrictEqual(ok("a"));
  });

  it("runs every rule and adds nothing to the paths", () => {
    const checked = Validation.check("a", [err, () => two, () => Validation.all({ inner: bad })]);
    expect(checked).toStrictEqual(invalid([[], "a"], [["inner"], "bad"]));
  });
});

describe("reports", () => {
  const failed = Validation.check(0, [
    () => err("root"),
    () => Validation.all({ items: Validation.all([Validation.all({ sku: bad })]) }),
    () => err("root again"),
  ]).unwrapErr();

  it("errors lists them in order", () => {
    expect(Validation.errors(failed)).toEqual(["root", "bad", "root again"]);
  });

  it("byPath groups them under dotted keys", () => {
    expect(Validation.byPath(failed)).toStrictEqual({ "": ["root", "root again"], "items.0.sku": ["bad"] });
  });

  it("byPath takes any key", () => {
    const odd = Validation.all({ ["__proto__"]: bad, constructor: bad, [Symbol("s")]: bad }).unwrapErr();
    expect(Object.entries(Validation.byPath(odd))).toEqual([
      ["__proto__", ["bad"]],
      ["constructor", ["bad"]],
      ["Symbol(s)", ["bad"]],
    ]);
  });
});
