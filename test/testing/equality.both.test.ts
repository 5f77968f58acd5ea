import { err, none, ok, some, TaggedError } from "tworail";
import { describe, expect, it } from "vitest";

class NotFound extends TaggedError("NotFound")<{ id: number }> {}
class Gone extends TaggedError("Gone")<{ id: number }> {}

const payloads = () => [
  undefined,
  null,
  1,
  2,
  [1],
  [[1]],
  { a: 1 },
  { a: 2 },
  new Set([1]),
  new Set([2]),
  new Map([["a", 1]]),
  new Map([["a", 2]]),
  new NotFound({ id: 1 }),
  new Gone({ id: 1 }),
  ok(1),
  ok(2),
  err(1),
  some(1),
  some(undefined),
  none(),
];

const distinctValues = () => [
  none(),
  ...payloads().flatMap((payload) => [ok(payload), err(payload), some(payload)]),
];

function passes(assertion: () => void) {
  try {
    assertion();
    return true;
  } catch {
    return false;
  }
}

describe.each(["toEqual", "toStrictEqual"] as ("toEqual" | "toStrictEqual")[])("%s", (matcher) => {
  it("finds each Result and Option equal to its copy and to nothing else", () => {
    const copies = distinctValues();
    const mistakes: string[] = [];
    for (const [i, value] of distinctValues().entries()) {
      for (const [j, copy] of copies.entries()) {
        const assertion = i === j ? expect(value) : expect(value).not;
        if (!passes(() => assertion[matcher](copy))) mistakes.push(`${String(value)} and ${String(copy)}`);
      }
    }
    expect(mistakes).toEqual([]);
  });

  it("tells the fields of TaggedErrors apart inside an Err exactly as it does outside", () => {
    const [one, two] = [new NotFound({ id: 1 }), new NotFound({ id: 2 })];
    expect(passes(() => expect(err(one))[matcher](err(two)))).toBe(passes(() => expect(one)[matcher](two)));
  });
});

describe("matching a part of a payload", () => {
  const failed = err({ code: 1, extra: 2 });

  it("works with the fields of a Result as the pattern", () => {
    expect(failed).toMatchObject({ ok: false, error: { code: 1 } });
    expect(failed).not.toMatchObject({ ok: false, error: { code: 9 } });
  });

  it("works with an asymmetric matcher inside a Result", () => {
    expect({ failed }).toMatchObject({ failed: err(expect.objectContaining({ code: 1 })) });
    expect({ failed }).not.toMatchObject({ failed: err(expect.objectContaining({ code: 9 })) });
  });

  it("works with a Result as the pattern, except in Jest", () => {
    const inJest = !("soft" in expect);
    expect(passes(() => expect(failed).toMatchObject(err({ code: 1 })))).toBe(!inJest);
    expect(failed).not.toMatchObject(err({ code: 9 }));
  });
});
