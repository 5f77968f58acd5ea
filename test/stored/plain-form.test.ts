// plain-form.json is what users have in their queues and databases. Add samples to it, and never change one.
import { readFileSync } from "node:fs";
import {
  err,
  matchTag,
  none,
  ok,
  Option,
  Result,
  some,
  TaggedError,
  Thrown,
  TimedOut,
  UnwrapError,
  Validation,
} from "tworail";
import type { AnyOption, AnyResult, Invalid } from "tworail";
import { DbError, StepFailed, TooManyRows } from "tworail/db";
import { describe, expect, it } from "vitest";

type Sample = { ok?: boolean; some?: boolean; value?: unknown; error?: unknown };
const stored = JSON.parse(readFileSync(new URL("plain-form.json", import.meta.url), "utf8")) as Record<
  string,
  Sample
>;

class BadRow extends TaggedError("BadRow")<{ line: number }> {}
const badRow = new BadRow({ line: 3 });
const cause = new Error("secret");

const written: Record<string, AnyResult | AnyOption> = {
  "an Ok": ok({ id: 7, tags: ["a", "b"], note: null }),
  "an Ok that holds nothing": ok(),
  "an Ok that holds null": ok(null),
  "an Err": err("NotFound"),
  "an Err that holds undefined": err(undefined),
  "a Some": some(0),
  "a Some that holds undefined": some(undefined),
  "a None": none(),
  "a Result in a Result": ok(err("inner")),
  "an array of Options": ok([some(1), none()]),
  "a TaggedError": err(badRow),
  "a TaggedError with a message and a cause": err(new BadRow({ line: 3, message: "No such column", cause })),
  "a Thrown": err(new Thrown({ cause })),
  "a TimedOut": err(new TimedOut({ ms: 50 })),
  "an UnwrapError": err(new UnwrapError({ message: "secret", cause })),
  "an Invalid": Validation.all({ email: err("Required"), rows: Validation.all([err(badRow)]) }),
  "a DbError": err(new DbError({ cause })),
  "a TooManyRows": err(new TooManyRows({ count: 2 })),
  "a StepFailed": err(new StepFailed({ step: "import", error: badRow, done: { user: "secret" } })),
};

it("has a live value for every stored sample", () => {
  expect(Object.keys(written)).toEqual(Object.keys(stored));
});

describe.each(Object.entries(stored))("%s", (name, sample) => {
  it("opens whole", () => {
    if ("some" in sample) {
      const opened = Option.from(sample).match({
        some: (value) => ({ some: true, value }),
        none: () => ({ some: false }),
      });
      expect(opened).toEqual(sample);
    } else {
      const opened = Result.from(sample).match({
        ok: (value) => ({ ok: true, value }),
        err: (error) => ({ ok: false, error }),
      });
      expect(opened).toEqual(sample);
    }
  });

  it("is still written as it was stored", () => {
    expect(JSON.stringify(written[name])).toBe(JSON.stringify(sample));
  });

  it("is what toJSON gives by itself, with no help from JSON.stringify", () => {
    const live = written[name] as { toJSON(): unknown };
    expect(structuredClone(live.toJSON())).toEqual(sample);
  });
});

describe("what is inside a stored sample", () => {
  it("opens one layer at a time", () => {
    const outer = Result.from(stored["a Result in a Result"]);
    expect(outer.andThen((inner) => Result.from(inner))).toEqual(err("inner"));
  });

  it("is matched by its tag", () => {
    const error = Result.from(stored["a TimedOut"]).unwrapErr() as ReturnType<TimedOut["toJSON"]>;
    expect(matchTag(error, { TimedOut: ({ ms }) => ms })).toBe(50);
  });

  it("is reported by path", () => {
    const invalid = Result.from(stored["an Invalid"]).unwrapErr() as Invalid<unknown>;
    expect(Validation.byPath(invalid)).toEqual({ email: ["Required"], "rows.0": [badRow.toJSON()] });
  });
});
