import { setImmediate } from "node:timers/promises";
import { err, ok, Option, requireEqual, requireFalse, requireTrue, Result, some, Validation } from "tworail";
import { describe, expect, it } from "vitest";

// Only JavaScript callers can pass these.
const refuse = (() => Promise.resolve(false)) as never;
const reject = (() => Promise.reject(new Error("late"))) as never;

describe("a callback that answers with a promise", () => {
  it.each<[string, (f: () => never) => unknown]>([
    ["Result.equals", (f) => Result.equals(ok(1), ok(2), f)],
    ["Result.equals", (f) => Result.equals(err(1), err(2), undefined, f)],
    ["Result.compare", (f) => Result.compare(ok(1), ok(2), f)],
    ["Result.compare", (f) => Result.compare(err(1), err(2), undefined, f)],
    ["Result.from", (f) => Result.from({ isOk: f, value: 1, error: 2 })],
    ["Result.try", (f) => Result.try(f)],
    ["Result.safe", (f) => Result.safe(f)()],
    ["Result.traverse", (f) => Result.traverse([1], f)],
    ["Option.equals", (f) => Option.equals(some(1), some(2), f)],
    ["Option.traverse", (f) => Option.traverse([1], f)],
    ["Validation.check", (f) => Validation.check(1, [f])],
    ["Validation.traverse", (f) => Validation.traverse([1], f)],
    ["requireEqual", (f) => requireEqual(1, 2, "Differs", f)],
    ["requireTrue", (f) => requireTrue(f(), "Refused")],
    ["requireFalse", (f) => requireFalse(f(), "Refused")],
  ])("is misuse in %s, and leaves no unhandled rejection", async (where, call) => {
    for (const f of [refuse, reject]) {
      expect(() => call(f)).toThrow(TypeError);
      expect(() => call(f)).toThrow(new RegExp(`^${where}: expected .* a promise\\.`));
    }
    await setImmediate();
  });

  it("gives the payload, where the callback is there to make one", () => {
    const promise = Promise.resolve("late");
    const fail = () => BigInt("x");
    expect(requireTrue(false, () => promise).unwrapErr()).toBe(promise);
    expect(Result.try(fail, () => promise).unwrapErr()).toBe(promise);
    expect(Result.mapN([ok(1)], () => promise).unwrap()).toBe(promise);
  });
});
