import { inspect } from "node:util";
import { err, ok, Result, TaggedError, UnwrapError } from "tworail";
import { describe, expect, it, vi } from "vitest";
import { bad, thrownBy, two, unreachable } from "./fixtures.js";

describe("ok and err", () => {
  it("own exactly the flag and the payload", () => {
    expect(Reflect.ownKeys(ok(1))).toEqual(["ok", "value"]);
    expect(Object.entries(ok(1)).flat()).toEqual(["ok", true, "value", 1]);
    expect(Object.entries(ok()).flat()).toEqual(["ok", true, "value", undefined]);
    expect(Object.entries(err("bad")).flat()).toEqual(["ok", false, "error", "bad"]);
  });

  it("tell their branch", () => {
    expect([two.isOk(), two.isErr(), bad.isOk(), bad.isErr()]).toEqual([true, false, false, true]);
  });

  it("show the same in String and console.log", () => {
    expect([String(two), String(bad)]).toEqual(["Ok(2)", 'Err("bad")']);
    expect(inspect([two, bad])).toBe('[ Ok(2), Err("bad") ]');
  });
});

describe("transforming", () => {
  it("map changes only a value", () => {
    expect(two.map((n) => n * 10)).toStrictEqual(ok(20));
    expect(bad.map(unreachable)).toBe(bad);
  });

  it("mapErr changes only an error", () => {
    expect(bad.mapErr((reason) => reason.length)).toStrictEqual(err(3));
    expect(two.mapErr(unreachable)).toBe(two);
  });

  it("mapBoth stays on its branch", () => {
    expect(two.mapBoth((n) => n * 10, unreachable)).toStrictEqual(ok(20));
    expect(bad.mapBoth(unreachable, (reason) => reason.length)).toStrictEqual(err(3));
  });

  it("flatten removes one layer", () => {
    expect(ok(ok(two)).flatten()).toStrictEqual(ok(two));
    expect(ok(bad).flatten()).toBe(bad);
    expect(err(two).flatten()).toStrictEqual(err(two));
  });

  it("toVoid drops only a value", () => {
    expect(two.toVoid()).toStrictEqual(ok());
    expect(bad.toVoid()).toBe(bad);
  });
});

describe("continuing and recovering", () => {
  it("andThen continues only an Ok", () => {
    expect(two.andThen((n) => ok(n + 1))).toStrictEqual(ok(3));
    expect(two.andThen((n) => err(n))).toStrictEqual(err(2));
    expect(bad.andThen(unreachable)).toBe(bad);
  });

  it("orElse recovers only an Err", () => {
    expect(bad.orElse((reason) => ok(reason))).toStrictEqual(ok("bad"));
    expect(bad.orElse(() => err("worse"))).toStrictEqual(err("worse"));
    expect(two.orElse(unreachable)).toBe(two);
  });

  it("and gives the other after an Ok", () => {
    expect(two.and(bad)).toBe(bad);
    expect(ok(1).and(two)).toBe(two);
    expect(bad.and(err("later"))).toBe(bad);
  });

  it("or gives the other after an Err", () => {
    expect(bad.or(two)).toBe(two);
    expect(err("earlier").or(bad)).toBe(bad);
    expect(two.or(ok(3))).toBe(two);
  });

  it("zip gives a pair or the first failure", () => {
    expect(two.zip(ok([3]))).toStrictEqual(ok([2, [3]]));
    expect(two.zip(bad)).toBe(bad);
    expect(bad.zip(two)).toBe(bad);
    expect(bad.zip(err("later"))).toBe(bad);
  });

  it("check keeps the value unless its step fails", () => {
    expect(two.check(() => ok("ignored"))).toBe(two);
    expect(two.check((n) => err(n))).toStrictEqual(err(2));
    expect(bad.check(unreachable)).toBe(bad);
  });

  it("filter fails with the error, or with what its function makes of the value", () => {
    expect(two.filter((n) => n === 2, unreachable)).toBe(two);
    expect(two.filter((n) => n > 2, "Low")).toStrictEqual(err("Low"));
    expect(
      two.filter(
        () => false,
        (n) => ({ n }),
      ),
    ).toStrictEqual(err({ n: 2 }));
    expect(bad.filter(unreachable, unreachable)).toBe(bad);
  });
});

describe("catchTag", () => {
  class Gone extends TaggedError("Gone") {}

  it.each([new Gone(), { _tag: "Gone" } as const, "Gone" as const])("recovers from %o", (error) => {
    expect(err(error).catchTag("Gone", ok).unwrap()).toBe(error);
  });

  it.each([{ _tag: "Other" }, "Other", null, undefined, 1])("passes on %o", (error) => {
    const failed = err(error) as Result<never, unknown> as Result<never, "Gone">;
    expect(failed.catchTag("Gone", unreachable)).toBe(failed);
  });

  it("passes on an Ok, also one whose value has the tag", () => {
    const found = ok("Gone") as Result<string, "Gone">;
    expect(found.catchTag("Gone", unreachable)).toBe(found);
  });
});

describe("looking", () => {
  it("tap and tapErr see their own branch and ignore what the callback returns", () => {
    const look = vi.fn(() => err("ignored"));
    expect(two.tap(look).tapErr(unreachable)).toBe(two);
    expect(bad.tapErr(look).tap(unreachable)).toBe(bad);
    expect(look.mock.calls).toEqual([[2], ["bad"]]);
  });

  it("tapIf and tapErrIf see only a payload that passes", () => {
    const look = vi.fn();
    expect(two.tapIf((n) => n === 2, look).tapIf(() => false, unreachable)).toBe(two);
    expect(bad.tapErrIf((reason) => reason === "bad", look).tapErrIf(() => false, unreachable)).toBe(bad);
    expect(two.tapErrIf(unreachable, unreachable)).toBe(two);
    expect(bad.tapIf(unreachable, unreachable)).toBe(bad);
    expect(look.mock.calls).toEqual([[2], ["bad"]]);
  });
});

describe("extracting", () => {
  it("match calls one handler", () => {
    expect(two.match({ ok: (n) => n + 1, err: unreachable })).toBe(3);
    expect(bad.match({ ok: unreachable, err: (reason) => `${reason}!` })).toBe("bad!");
  });

  it("a fallback stands in only for the other branch, and is never called", () => {
    expect([two.mapOr(0, String), bad.mapOr(unreachable, unreachable)]).toEqual(["2", unreachable]);
    expect([two.unwrapOr(0), bad.unwrapOr(unreachable)]).toEqual([2, unreachable]);
    expect([two.unwrapErrOr(0), bad.unwrapErrOr(0)]).toEqual([0, "bad"]);
    expect(ok(null).unwrapOr(0)).toBeNull();
  });

  it("unwrapOrElse makes the fallback from the error", () => {
    expect(two.unwrapOrElse(unreachable)).toBe(2);
    expect(bad.unwrapOrElse((reason) => reason.length)).toBe(3);
  });

  it("unwrap, expect and unwrapErr give the payload of their branch", () => {
    expect([two.unwrap(), two.expect("never shown"), bad.unwrapErr()]).toEqual([2, 2, "bad"]);
  });

  it.each([
    ['Expected Ok: Err("bad")', "bad", () => bad.unwrap()],
    ['It was checked: Err("bad")', "bad", () => bad.expect("It was checked")],
    ["Expected Err: Ok(2)", 2, () => two.unwrapErr()],
  ])("the wrong branch throws the UnwrapError %s", (message, cause, extract) => {
    const thrown = thrownBy(extract);
    expect(thrown).toBeInstanceOf(UnwrapError);
    expect(thrown).toMatchObject({ message, cause });
  });

  it("orThrow throws the error itself, or what its function makes of it", () => {
    expect(two.orThrow(unreachable)).toBe(2);
    expect(thrownBy(() => bad.orThrow())).toBe("bad");
    expect(thrownBy(() => bad.orThrow((reason) => [reason]))).toEqual(["bad"]);
  });
});

describe("a throw from a callback", () => {
  const defect = new Error("defect");
  const fail = (): never => {
    throw defect;
  };

  it.each(
    Object.entries({
      map: () => two.map(fail),
      mapErr: () => bad.mapErr(fail),
      andThen: () => two.andThen(fail),
      orElse: () => bad.orElse(fail),
      check: () => two.check(fail),
      filter: () => two.filter(() => false, fail),
      tap: () => two.tap(fail),
      tapErr: () => bad.tapErr(fail),
      traverse: () => Result.traverse([1], fail),
      mapN: () => Result.mapN([two], fail),
      wrap: () => Result.wrap(null, fail),
      onThrow: () => Result.try(unreachable, fail),
    }),
  )("reaches the caller of %s unchanged", (_name, call) => {
    expect(thrownBy(call)).toBe(defect);
  });
});
