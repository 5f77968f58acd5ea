import { inspect, type InspectOptions } from "node:util";
import { err, none, ok, type Option, some, TaggedError } from "tworail";
import { describe, expect, it } from "vitest";
import { unreachable } from "../result/fixtures.js";

class NotFound extends TaggedError("NotFound")<{ id: number }> {}

const deep = { z: [1, 2, 3], a: { b: { c: { d: new Map([["text", "a long string"]]) } } } };

describe("console.log of a Result or an Option", () => {
  it("shows a primitive as String does", () => {
    const values = [ok(1), err("bad"), ok(), some(null), none(), ok(some(err(2n)))];
    expect(values.map((value) => inspect(value))).toEqual(values.map(String));
  });

  it("shows an error with its stack, fields and cause", () => {
    const error = new NotFound({ id: 7, cause: new RangeError("deeper") });
    expect(inspect(err(error))).toBe(`Err(${inspect(error)})`);
    expect(inspect(err(error))).toMatch(/inspect\.test\.ts[^]*id: 7[^]*\[cause\]: RangeError: deeper/);
  });

  it.each<InspectOptions>([
    {},
    { depth: 0 },
    { depth: null },
    { colors: true },
    { sorted: true, compact: false },
    { maxArrayLength: 1, showHidden: true },
    { depth: 9, maxStringLength: 2, breakLength: 20 },
  ])("shows an object as the platform does with %j", (options) => {
    const text = inspect(deep, options);
    const shown = [ok(deep), err(deep), some(deep)].map((value) => inspect(value, options));
    expect(shown).toEqual([`Ok(${text})`, `Err(${text})`, `Some(${text})`]);
  });

  it("counts the depth from the outermost value", () => {
    expect(inspect({ a: ok({ b: { c: 1 } }) }, { depth: 1 })).toBe("{ a: Ok({ b: [Object] }) }");
  });

  it("ends a cycle at any depth, and does not take a repeat for one", () => {
    const node: { next?: Option<unknown>; previous?: Option<unknown> } = {};
    node.previous = node.next = some(node);
    expect(inspect(some(node), { depth: null })).toBe(
      "Some({ next: Some([Circular]), previous: Some([Circular]) })",
    );
    const twice = ok({ a: 1 });
    expect(inspect(ok([twice, twice]))).toBe("Ok([ Ok({ a: 1 }), Ok({ a: 1 }) ])");
  });

  it("falls back on the short text if the payload throws, each time", () => {
    const faulty = ok({ a: 1, [inspect.custom]: unreachable });
    expect([inspect(faulty), inspect(faulty)]).toEqual(["Ok({a: 1})", "Ok({a: 1})"]);
  });
});
