import { inspect } from "node:util";
import { err, none, ok, Option, some, UnwrapError } from "tworail";
import { describe, expect, expectTypeOf, it, vi } from "vitest";
import { thrownBy, unreachable, watched } from "../result/fixtures.js";

const two = some(2) as Option<number>;
const nothing = none() as Option<number>;

describe("some and none", () => {
  it("own exactly the flag and the value", () => {
    expect(Object.entries(some(undefined)).flat()).toEqual(["some", true, "value", undefined]);
    expect(Object.entries(none()).flat()).toEqual(["some", false]);
  });

  it("tell their branch", () => {
    expect([two.isSome(), two.isNone(), nothing.isSome(), nothing.isNone()]).toEqual([
      true,
      false,
      false,
      true,
    ]);
  });

  it("show the same in String and console.log", () => {
    expect([String(some("a")), String(nothing)]).toEqual(['Some("a")', "None"]);
    expect(inspect([two, nothing])).toBe("[ Some(2), None ]");
  });
});

describe("the methods", () => {
  it("map changes a value, also to null", () => {
    expect([two.map(String), two.map(() => null), nothing.map(unreachable)]).toStrictEqual([
      some("2"),
      some(null),
      nothing,
    ]);
  });

  it("andThen continues only a Some", () => {
    expect(two.andThen((n) => some(n + 1))).toStrictEqual(some(3));
    expect([two.andThen(none), nothing.andThen(unreachable)]).toStrictEqual([nothing, nothing]);
  });

  it("orElse recovers only a None", () => {
    expect([nothing.orElse(() => two), two.orElse(unreachable)]).toStrictEqual([two, two]);
  });

  it("and and or choose between two", () => {
    expect([two.and(some(3)), two.and(nothing), nothing.and(two)]).toStrictEqual([some(3), nothing, nothing]);
    expect([two.or(some(3)), nothing.or(two), nothing.or(nothing)]).toStrictEqual([two, two, nothing]);
  });

  it("zip needs both", () => {
    expect([two.zip(some([3])), two.zip(nothing), nothing.zip(two)]).toStrictEqual([
      some([2, [3]]),
      nothing,
      nothing,
    ]);
  });

  it("flatten removes one layer", () => {
    expect([some(some(two)).flatten(), some(nothing).flatten(), none().flatten()]).toStrictEqual([
      some(two),
      nothing,
      nothing,
    ]);
  });

  it("filter keeps a value that passes", () => {
    expect(two.filter((n) => n === 2)).toBe(two);
    expect([two.filter((n) => n > 2), nothing.filter(unreachable)]).toStrictEqual([nothing, nothing]);
  });

  it("tap sees only a value", () => {
    const look = vi.fn();
    expect(two.tap(look)).toBe(two);
    expect(nothing.tap(look)).toBe(nothing);
    expect(look.mock.calls).toEqual([[2]]);
  });

  it("match calls one handler", () => {
    expect(two.match({ some: String, none: unreachable })).toBe("2");
    expect(nothing.match({ some: unreachable, none: () => "none" })).toBe("none");
  });

  it("a fallback stands in only for a None", () => {
    expect([two.mapOr(0, String), nothing.mapOr(0, unreachable)]).toEqual(["2", 0]);
    expect([two.unwrapOr(0), some(null).unwrapOr(0), nothing.unwrapOr(unreachable)]).toEqual([
      2,
      null,
      unreachable,
    ]);
    expect([two.unwrapOrElse(unreachable), nothing.unwrapOrElse(() => 0)]).toEqual([2, 0]);
  });

  it("unwrap and expect throw an UnwrapError for a None", () => {
    expect([two.unwrap(), two.expect("never shown")]).toEqual([2, 2]);
    expect(thrownBy(() => nothing.unwrap())).toBeInstanceOf(UnwrapError);
    expect(() => nothing.unwrap()).toThrow(/^Expected Some: None$/);
    expect(() => nothing.expect("It was set")).toThrow(/^It was set: None$/);
  });

  it("okOr makes its error only for a None", () => {
    expect([two.okOr(unreachable), nothing.okOr("A"), nothing.okOr(() => "B")]).toStrictEqual([
      ok(2),
      err("A"),
      err("B"),
    ]);
  });
});

describe("converting", () => {
  it("Option.is is true for live Options alone", () => {
    expect([two, nothing, two.toJSON(), ok(1), [], null].filter(Option.is)).toEqual([two, nothing]);
  });

  it("fromNullable refuses only null and undefined", () => {
    expect([null, undefined].map(Option.fromNullable)).toStrictEqual([nothing, nothing]);
    expect([0, "", false].map(Option.fromNullable)).toStrictEqual([some(0), some(""), some(false)]);
  });

  it("fromResult drops the error", () => {
    expect([ok(2), err("bad")].map(Option.fromResult)).toStrictEqual([two, nothing]);
  });

  it("from revives a plain form and passes a live Option", () => {
    const plain = [{ some: true, value: 2 }, { some: true }, { some: false }];
    expect(plain.map(Option.from)).toStrictEqual([two, some(undefined), nothing]);
    expect(Option.from(two)).toBe(two);
  });

  it.each([{ some: false, value: 1 }, { some: true, value: 1, more: 2 }, { some: 1 }, {}, null])(
    "from refuses %o",
    (plain) => {
      expect(() => Option.from(plain)).toThrow(/^Option\.from: expected/);
    },
  );

  it("transpose swaps the layers", () => {
    expect([ok(two), ok(nothing), err("bad")].map(Option.transpose)).toStrictEqual([
      some(ok(2)),
      nothing,
      some(err("bad")),
    ]);
  });
});

describe("combining", () => {
  it("all gives every value, or stops at a None", () => {
    const { source, log } = watched(two, nothing, two);
    expect([Option.all([two, some("a")]), Option.all({ two })]).toStrictEqual([
      some([2, "a"]),
      some({ two: 2 }),
    ]);
    expect([Option.all(source), log]).toStrictEqual([nothing, { pulled: 2, closed: true }]);
  });

  it("traverse passes each item with its index, or stops at a None", () => {
    const { source, log } = watched(1, null, 3);
    expect(Option.traverse("ab", (item, index) => some(`${item}${index}`))).toStrictEqual(some(["a0", "b1"]));
    expect([Option.traverse(source, Option.fromNullable), log.pulled]).toStrictEqual([nothing, 2]);
  });

  it("equals compares branches, then values by content or as told", () => {
    expect([Option.equals(some([1]), some([1])), Option.equals(nothing, none(), unreachable)]).toEqual([
      true,
      true,
    ]);
    expect([Option.equals(some(undefined), nothing), Option.equals(nothing, some(undefined))]).toEqual([
      false,
      false,
    ]);
    expect([Option.equals(two, some(3)), Option.equals(two, some(3), (a, b) => a < b)]).toEqual([
      false,
      true,
    ]);
  });
});

describe("a block", () => {
  it("unwraps each Some, or leaves at a None and runs every finally", () => {
    const log: string[] = [];
    const double = (input: Option<number>) =>
      Option.gen(function* () {
        using held = { factor: 2, [Symbol.dispose]: () => log.push("disposed") };
        try {
          return some((yield* input) * held.factor);
        } finally {
          log.push("finally");
          yield* input;
        }
      });
    expect([double(two), double(nothing)]).toStrictEqual([some(4), nothing]);
    expect(log).toEqual(["finally", "disposed", "finally", "disposed"]);
  });

  it("made by fn gets the arguments and this", () => {
    const add = Option.fn(function* (this: { base: number }, input: Option<number>) {
      return some(this.base + (yield* input));
    });
    expect([add.call({ base: 10 }, two), add.call({ base: 10 }, nothing)]).toStrictEqual([some(12), nothing]);
  });
});

describe("Option.gen with a this", () => {
  class Prices {
    readonly #cents = new Map([["tea", 250]]);
    inEuros(sku: string) {
      return Option.gen(this, function* () {
        return some((yield* Option.fromNullable(this.#cents.get(sku))) / 100);
      });
    }
  }

  it("runs the body on it, typed", () => {
    expectTypeOf<ReturnType<Prices["inEuros"]>>().toEqualTypeOf<Option<number>>();
    expect(["tea", "jam"].map((sku) => new Prices().inEuros(sku))).toStrictEqual([some(2.5), none()]);
  });

  it("refuses an async body", () => {
    const body = async function* () {
      return some(1);
    };
    // @ts-expect-error An Option block is synchronous.
    expect(() => Option.gen(new Prices(), body)).toThrow("Option.gen: expected a synchronous body");
  });
});
