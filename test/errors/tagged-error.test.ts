import { runInNewContext } from "node:vm";
import { err, matchTag, requireTrue, Result, TaggedError, Thrown, TimedOut, UnwrapError } from "tworail";
import { describe, expect, it } from "vitest";
import { thrownBy, unreachable } from "../result/fixtures.js";

class NotFound extends TaggedError("NotFound")<{ id: string }> {}
class Offline extends TaggedError("Offline") {}

describe("a TaggedError", () => {
  it("is an Error with its tag as name and message, a stack and its fields", () => {
    const error = new NotFound({ id: "7" });
    expect(error).toBeInstanceOf(Error);
    expect(error).toBeInstanceOf(NotFound);
    expect([error._tag, error.name, error.message, error.id]).toEqual([
      "NotFound",
      "NotFound",
      "NotFound",
      "7",
    ]);
    expect(error.stack).toMatch(/^NotFound: NotFound\n[^]*tagged-error\.test\.ts/);
    expect("cause" in error).toBe(false);
  });

  it("takes a message and a cause, which are not fields", () => {
    const error = new NotFound({ id: "7", message: "No such user", cause: 404 });
    expect([String(error), error.cause]).toEqual(["NotFound: No such user", 404]);
    expect(Object.keys(error)).toEqual(["_tag", "id"]);
  });

  it("needs no argument if it has no fields", () => {
    expect(new Offline().message).toBe("Offline");
  });

  it("keeps its tag, name, stack and class whatever the given data holds", () => {
    const data = JSON.parse('{"id":"7","_tag":"A","name":"B","stack":"C","__proto__":{"x":1}}') as {
      id: string;
    };
    const error = new NotFound(data);
    expect([error._tag, error.name]).toEqual(["NotFound", "NotFound"]);
    expect(error.stack).not.toBe("C");
    expect(Object.getPrototypeOf(error)).toBe(NotFound.prototype);
  });

  it("is known by is, also detached, in any Error with its tag but in no plain form", () => {
    const own = new NotFound({ id: "7" });
    const foreign = Object.assign(new Error(), { _tag: "NotFound" });
    const others = [own.toJSON(), new Offline(), new Error("NotFound"), "NotFound", null, undefined];
    expect([own, foreign, ...others].filter(NotFound.is)).toEqual([own, foreign]);
  });

  it("has a plain form of its tag, message and fields alone", () => {
    const error = new NotFound({ id: "7", message: "No such user", cause: new Error("secret") });
    expect(JSON.stringify(error)).toBe('{"_tag":"NotFound","message":"No such user","id":"7"}');
  });

  it("leaves out a cause that was assigned later, and converts a field that is a TaggedError", () => {
    class Failed extends TaggedError("Failed")<{ inner: Offline }> {}
    const error = Object.assign(new Failed({ inner: new Offline() }), { cause: "secret" });
    expect(error.toJSON()).toStrictEqual({
      _tag: "Failed",
      message: "Failed",
      inner: { _tag: "Offline", message: "Offline" },
    });
  });
});

describe("a subclass's message", () => {
  class ByGetter extends TaggedError("ByGetter")<{ user: { id: number } }> {
    readonly #word = "no user";
    override get message() {
      return `${this.#word} ${this.user.id}`;
    }
  }
  class Inherited extends ByGetter {}
  class ByField extends TaggedError("ByField")<{ user: { id: number } }> {
    override message = `no user ${this.user.id}`;
  }

  it.each([ByGetter, Inherited, ByField])("is the message of %o, in its text and its plain form", (Class) => {
    const error = new Class({ user: { id: 7 } });
    expect([error.message, error.toJSON().message]).toEqual(["no user 7", "no user 7"]);
    expect(String(error)).toBe(`${error._tag}: no user 7`);
  });

  it("from a getter gives way to one that is passed in", () => {
    expect(new ByGetter({ user: { id: 7 }, message: "given" }).message).toBe("given");
    expect(new ByGetter({ user: { id: 7 }, message: "" }).message).toBe("");
  });

  it("leaves the default of other classes an own property, which structuredClone keeps", () => {
    expect(structuredClone(new Offline()).message).toBe("Offline");
  });
});

describe("an error from another realm", () => {
  it("is known by is, and a look-alike or a revoked proxy is not", () => {
    const foreign: unknown = runInNewContext('Object.assign(new Error(), { _tag: "NotFound" })');
    const plain: unknown = runInNewContext('({ _tag: "NotFound", message: "", stack: "" })');
    const { proxy, revoke } = Proxy.revocable(new NotFound({ id: "7" }), {});
    expect(NotFound.is(proxy)).toBe(true);
    revoke();
    expect([NotFound.is(foreign), NotFound.is(plain), NotFound.is(proxy)]).toEqual([true, false, false]);
  });

  it("has a class that is refused as a lazy error, while a function from there is called", () => {
    const Foreign = runInNewContext("(class Foreign extends Error {})") as () => never;
    expect(() => requireTrue(false, Foreign)).toThrow("Write () => new Foreign(…).");
    const make = runInNewContext('(function () { return "made"; })') as () => string;
    expect(requireTrue(false, make)).toStrictEqual(err("made"));
  });
});

describe("our own errors", () => {
  it.each<[unknown, string]>([
    [new RangeError("secret"), "secret"],
    ["secret", "secret"],
    [{ message: "secret" }, "secret"],
    [{ code: 5 }, "{code: 5}"],
    [null, "null"],
    [undefined, "undefined"],
  ])("Thrown takes its message from %o, and keeps both out of its plain form", (cause, message) => {
    const error = Result.try(() => {
      throw cause;
    }).unwrapErr();
    expect(Thrown.is(error)).toBe(true);
    expect([error.cause, error.message]).toEqual([cause, message]);
    expect(error.toJSON()).toStrictEqual({ _tag: "Thrown", message: "Thrown" });
  });

  it("UnwrapError keeps the payload out of its plain form", () => {
    const error = thrownBy(() => err("secret").unwrap());
    expect(UnwrapError.is(error)).toBe(true);
    expect(JSON.stringify(error)).toBe('{"_tag":"UnwrapError","message":"UnwrapError"}');
  });

  it("TimedOut has its limit", () => {
    expect(new TimedOut({ ms: 5 }).toJSON()).toStrictEqual({ _tag: "TimedOut", message: "TimedOut", ms: 5 });
  });
});

describe("matchTag", () => {
  it("calls the handler for an error, a plain object or a string", () => {
    const errors = [new NotFound({ id: "7" }), { _tag: "Busy", wait: 3 } as const, "Denied" as const];
    const answers = errors.map((error) =>
      matchTag(error, { NotFound: ({ id }) => id, Busy: ({ wait }) => wait, Denied: (tag) => tag }),
    );
    expect(answers).toEqual(["7", 3, "Denied"]);
  });

  it("prefers a tag's own handler to _", () => {
    expect(matchTag(new Offline(), { Offline: () => "own", _: unreachable })).toBe("own");
  });

  it.each([new Offline(), "toString", { _tag: "constructor" }, { _tag: 1 }, new Error("x"), null, undefined])(
    "gives %o to _",
    (error) => {
      expect(matchTag(error, { _: (rest) => [rest] })).toEqual([error]);
    },
  );
});
