import { ok, Option, Result, some, Validation } from "tworail";
import { describe, expect, it } from "vitest";

type Combine = (record: never) => { unwrap(): unknown };

describe.each<[string, Combine, (value: unknown) => unknown]>([
  ["Result.all", Result.all, ok],
  ["Option.all", Option.all, some],
  ["Validation.all", Validation.all, ok],
])("a record given to %s", (_name, all, wrap) => {
  const combine = (record: object) => all(record as never).unwrap() as object;

  it("keeps __proto__ as an ordinary key", () => {
    const values = combine({ ["__proto__"]: wrap({ admin: true }) });
    expect(Object.getOwnPropertyDescriptor(values, "__proto__")).toEqual({
      value: { admin: true },
      enumerable: true,
      writable: true,
      configurable: true,
    });
    expect(Object.getPrototypeOf(values)).toBe(Object.prototype);
  });

  it("keeps its own enumerable keys, symbols too, and no others", () => {
    const shown = Symbol("shown");
    const record = { __proto__: { inherited: wrap(0) }, b: wrap(1), a: wrap(2), [shown]: wrap(3) };
    const values = combine(Object.defineProperty(record, Symbol("hidden"), { value: wrap(4) }));
    expect(Reflect.ownKeys(values)).toEqual(["b", "a", shown]);
    expect(values).toStrictEqual({ b: 1, a: 2, [shown]: 3 });
  });

  it("may have no prototype, and keys named like our fields", () => {
    const record = { __proto__: null, ok: wrap(1), some: wrap(2), then: wrap(3) };
    expect(combine(record)).toStrictEqual({ ok: 1, some: 2, then: 3 });
  });
});
