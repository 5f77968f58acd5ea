import { createRequire } from "node:module";
import * as esm from "tworail";
import { describe, expect, it } from "vitest";

const cjs = createRequire(import.meta.url)("tworail") as typeof esm;

it("the two builds are separate copies", () => {
  expect(Object.getPrototypeOf(cjs.ok(1))).not.toBe(Object.getPrototypeOf(esm.ok(1)));
});

describe.each([
  ["ESM", esm, cjs],
  ["CommonJS", cjs, esm],
])("the %s build, given the other's values", (_name, ours, theirs) => {
  const { Result, Option, Validation } = ours;

  it("knows, combines and compares Results", () => {
    expect(Result.is(theirs.err("bad"))).toBe(true);
    expect(String(Result.all([ours.ok(1), theirs.ok(2)]))).toBe("Ok([1, 2])");
    expect(
      String(
        ours
          .ok(1)
          .zip(theirs.ok(2))
          .check(() => theirs.ok()),
      ),
    ).toBe("Ok([1, 2])");
    expect(Result.equals(ours.ok(ours.some(1)), theirs.ok(theirs.some(1)))).toBe(true);
  });

  it("knows, combines and compares Options", () => {
    expect(Option.is(theirs.none())).toBe(true);
    expect(String(Option.all([theirs.some(1), theirs.none()]))).toBe("None");
    expect(Option.equals(ours.none(), theirs.none())).toBe(true);
    expect(String(ours.requireSome(theirs.some(1), "Missing"))).toBe("Ok(1)");
  });

  it("unwraps them in blocks, also with a body that the other has run", () => {
    const failure = theirs.err("bad");
    const body = function* () {
      yield* theirs.ok(1);
      yield* failure;
    };
    expect(theirs.Result.gen(body)).toBe(failure);
    expect(Result.gen(body)).toBe(failure);
    expect(
      String(
        Option.gen(function* () {
          return theirs.some(yield* theirs.some(1));
        }),
      ),
    ).toBe("Some(1)");
  });

  it("flattens a Validation", () => {
    const nested = Validation.all({ a: theirs.Validation.all([theirs.err("bad")]) });
    expect(Validation.byPath(nested.unwrapErr())).toEqual({ "a.0": ["bad"] });
  });

  it("knows a tagged error, and gives its plain form", () => {
    const late = new theirs.TimedOut({ ms: 5 });
    expect(ours.TimedOut.is(late)).toBe(true);
    expect(ours.err(late).toJSON().error).toStrictEqual({ _tag: "TimedOut", message: "TimedOut", ms: 5 });
  });
});
