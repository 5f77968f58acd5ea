import { stripVTControlCharacters } from "node:util";
import { runInNewContext } from "node:vm";
import { err, none, ok, some, TaggedError, Task } from "tworail";
import { matchers } from "tworail/testing";
import { describe, expect, it } from "vitest";

class NotFound extends TaggedError("NotFound")<{ id: unknown }> {}
class Gone extends TaggedError("Gone")<{ id: unknown }> {}
class Caseless {
  constructor(readonly text: string) {}
}

expect.extend(matchers);
expect.addEqualityTesters([
  (a: unknown, b: unknown) =>
    a instanceof Caseless && b instanceof Caseless
      ? a.text.toLowerCase() === b.text.toLowerCase()
      : undefined,
]);

const inVitest = "soft" in expect && !("bun" in process.versions);

const causedBy = (cause: unknown) => new Error("m", { cause });
const withCode = (code: string) => Object.assign(new Error("m"), { code });

function failureOf(assertion: () => void) {
  try {
    assertion();
  } catch (thrown) {
    const { message, actual, expected } = thrown as Error & { actual?: unknown; expected?: unknown };
    return { message: stripVTControlCharacters(message), actual, expected };
  }
  throw new Error("The assertion passed.");
}

const messageOf = (assertion: () => void) => failureOf(assertion).message;

const withPayload = [
  ["toBeOk", ok, "Ok", err(1), "Err(1)"],
  ["toBeErr", err, "Err", ok(1), "Ok(1)"],
  ["toBeSome", some, "Some", none(), "None"],
] as [name: "toBeOk", make: (payload: unknown) => unknown, branch: string, other: unknown, shown: string][];

describe.each(withPayload)("%s", (name, make, branch, other, shown) => {
  it("passes for its branch, whatever that holds", () => {
    expect(make(1))[name]();
    expect(make(undefined))[name]();
    expect(other).not[name]();
    expect(other).not[name](1);
  });

  it("shows the other branch when it fails", () => {
    expect(messageOf(() => expect(other)[name]())).toContain(`Expected: ${branch}\nReceived: ${shown}`);
    expect(messageOf(() => expect(other)[name](1))).toContain(`Expected: ${branch}(1)\nReceived: ${shown}`);
  });

  it("shows the payload when it fails under not", () => {
    const message = messageOf(() => expect(make("x")).not[name]());
    expect(message).toContain(`not.${name}()`);
    expect(message).toContain(`Expected: not ${branch}\nReceived: ${branch}("x")`);
    expect(messageOf(() => expect(make(1)).not[name](1))).toContain(`Expected: not ${branch}(1)`);
  });

  it("takes undefined as a payload to compare", () => {
    expect(make(undefined))[name](undefined);
    expect(make(1)).not[name](undefined);
    expect(make(null)).not[name](undefined);
    expect(messageOf(() => expect(make(1))[name](undefined))).toContain("undefined");
  });

  it.each([
    ["objects", () => ({ a: [1] }), { a: [2] }],
    ["NaN", () => NaN, 0],
    ["Sets", () => new Set([1, 2]), new Set([1, 3])],
    ["Maps", () => new Map([["a", ok(1)]]), new Map([["a", ok(2)]])],
    ["nested branches", () => ok(1), err(1)],
    ["nested payloads", () => some(ok(new Set([1]))), some(ok(new Set([2])))],
    ["nested Options", () => some(undefined), none()],
    ["tags", () => new NotFound({ id: 1, message: "m" }), new Gone({ id: 1, message: "m" })],
    ["the fields of TaggedErrors", () => new NotFound({ id: 1 }), new NotFound({ id: 2 })],
    ["nested TaggedErrors", () => [err(new NotFound({ id: 1 }))], [err(new NotFound({ id: 2 }))]],
    ["causes", () => new Gone({ id: 1, cause: "full" }), new Gone({ id: 1, cause: "denied" })],
    ["the causes of causes", () => causedBy(causedBy(1)), causedBy(causedBy(2))],
    ["the names of Errors", () => new TypeError("m"), new RangeError("m")],
    ["the fields of Errors", () => withCode("ENOENT"), withCode("EACCES")],
    ["the members of AggregateErrors", () => new AggregateError([1], "m"), new AggregateError([2], "m")],
    ["Errors in Sets", () => new Set([causedBy(1)]), new Set([causedBy(2)])],
    ["Errors of another realm", () => runInNewContext("Error('m', { cause: 1 })") as unknown, causedBy(2)],
  ])("compares %s by content", (_, payload, different) => {
    expect(make(payload()))[name](payload());
    expect(make(payload())).not[name](different);
  });

  it("compares a cause only if the expected Error has one", () => {
    expect(make(causedBy(1)))[name](new Error("m"));
    expect(make([err(causedBy(1))]))[name]([err(new Error("m"))]);
    expect(make(causedBy(1)))[name](causedBy(expect.any(Number)));
    expect(make(new Error("m"))).not[name](causedBy(1));
  });

  it("shows a cause that differs", () => {
    const { message, actual } = failureOf(() => expect(make(causedBy("full")))[name](causedBy("denied")));
    expect(message).toMatch(/cause.*denied[^]*cause.*full/);
    if (inVitest) expect(actual).toMatchObject({ cause: "full" });
  });

  it("takes asymmetric matchers at any depth", () => {
    expect(make(new NotFound({ id: 1 })))[name](expect.any(NotFound));
    expect(make(new NotFound({ id: 1 })))[name](expect.objectContaining({ _tag: "NotFound" }));
    expect(make(new NotFound({ id: 1 })))[name](new NotFound({ id: expect.any(Number) as unknown }));
    expect(make(ok({ id: 1 })))[name](ok({ id: expect.any(Number) as unknown }));
    expect(make({ id: 1 })).not[name]({ id: expect.any(String) as unknown });
  });

  it("is an asymmetric matcher itself", () => {
    expect([5, other, make(1)]).toEqual(expect.arrayContaining([expect[name](1)]));
    expect({ found: make(1) }).not.toEqual({ found: expect[name](2) });
    expect({ found: other }).toEqual({ found: expect.not[name]() });
    expect(make(make(1)))[name](expect[name](1));
    expect([5]).not.toEqual([expect[name]()]);
    expect([5]).not.toEqual([expect.not[name]()]);
  });

  it("uses the equality testers that were added", () => {
    expect(make(new Caseless("a")))[name](new Caseless("A"));
    expect(make(new NotFound({ id: new Caseless("a") })))[name](new NotFound({ id: new Caseless("A") }));
    expect(make(some(new Caseless("a"))))[name](some(new Caseless("A")));
    expect(make(new Caseless("a"))).not[name](new Caseless("b"));
  });

  it("gives a diff of the payloads, with a TaggedError's fields", () => {
    const failure = failureOf(() => expect(make(new NotFound({ id: 1 })))[name](new NotFound({ id: 2 })));
    // Vitest's reporter draws the diff from these two fields.
    if (inVitest) expect(failure).toMatchObject({ actual: { id: 1 }, expected: { id: 2 } });
    else expect(failure.message).toMatch(/- +"id": 2,\n\+ +"id": 1,/);
  });

  it("works after resolves", async () => {
    await expect(Promise.resolve(make(1))).resolves[name](1);
    await expect(Promise.resolve(make(1))).resolves.not[name](2);
    // Bun fails a test for an assertion that rejects, unless the very assertion is awaited.
    const failing = async () => {
      await expect(Promise.resolve(other)).resolves[name]();
    };
    await expect(failing()).rejects.toThrow("Received");
  });
});

it("compares TaggedErrors that refer to themselves", () => {
  const cyclic = (n: number) => {
    const id: unknown[] = [];
    const error = new NotFound({ id });
    id.push(error, n);
    return error;
  };
  expect(err(cyclic(1))).toBeErr(cyclic(1));
  expect(err(cyclic(1))).not.toBeErr(cyclic(2));
});

describe("toBeNone", () => {
  it("tells None from a Some that holds nothing", () => {
    expect(none()).toBeNone();
    expect(some(undefined)).not.toBeNone();
    expect(messageOf(() => expect(some(1)).toBeNone())).toContain("Expected: None\nReceived: Some(1)");
    expect(messageOf(() => expect(none()).not.toBeNone())).toContain("Expected: not None\nReceived: None");
  });

  it("refuses an argument", () => {
    // @ts-expect-error -- None holds nothing
    expect(messageOf(() => expect(none()).toBeNone(1))).toContain("expected no argument, got 1");
  });
});

describe.each([
  ["toBeOk", "a Result", some(1), "the Option Some(1). Use toBeSome", ok(1), "Result.from"],
  ["toBeErr", "a Result", none(), "the Option None. Use toBeSome", err(1), "Result.from"],
  ["toBeSome", "an Option", ok(1), "the Result Ok(1). Use toBeOk", some(1), "Option.from"],
  ["toBeNone", "an Option", err(1), "the Result Err(1). Use toBeOk", none(), "Option.from"],
] as [name: "toBeNone", string, unknown, string, { toJSON(): unknown }, string][])(
  "%s, with and without not,",
  (name, family, cousin, cousinAdvice, member, revive) => {
    it.each([
      ["a Task", Task.ok(1), "a Task. Run it first"],
      ["a promise", Promise.resolve(member), "a promise. Await it"],
      ["the other family", cousin, cousinAdvice],
      ["a plain form", member.toJSON(), `revive it with ${revive}`],
      ["undefined", undefined, "got undefined."],
      ["null", null, "got null."],
      ["a number", 5, "got 5."],
    ])("refuses %s", (_, value, advice) => {
      for (const message of [
        messageOf(() => expect(value)[name]()),
        messageOf(() => expect(value).not[name]()),
      ]) {
        expect(message).toContain(`${name}: expected ${family}, got `);
        expect(message).toContain(advice);
      }
    });
  },
);
