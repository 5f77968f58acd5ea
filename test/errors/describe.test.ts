import { inspect } from "node:util";
import { err, none, ok, some, TimedOut, UnwrapError } from "tworail";
import { describe, expect, it } from "vitest";
import { thrownBy, unreachable, watched } from "../result/fixtures.js";

describe("describing a payload", () => {
  it.each<[string, unknown]>([
    ['"a\\"b\\n"', 'a"b\n'],
    ["undefined", undefined],
    ["null", null],
    ["NaN", NaN],
    ["12n", 12n],
    ["Symbol(s)", Symbol("s")],
    ['[1, ["a"], []]', [1, ["a"], []]],
    ["{a: 1, b: {}}", { a: 1, b: {} }],
    ["{a: 1}", { __proto__: null, a: 1 }],
    [
      'Map[["a", 1], ["b", 2]]',
      new Map([
        ["a", 1],
        ["b", 2],
      ]),
    ],
    ["Set[1, 2]", new Set([1, 2])],
    ["Uint8Array[1, 2]", Uint8Array.of(1, 2)],
    ["RangeError: too far", new RangeError("too far")],
    ['TimedOut: Timed out after 5 ms {_tag: "TimedOut", ms: 5}', new TimedOut({ ms: 5 })],
    ["https://example.com/", new URL("https://example.com")],
    ["[object Promise]", Promise.resolve()],
    ['[Err("a"), Some(1), None]', [err("a"), some(1), none()]],
  ])("shows %s", (text, payload) => {
    expect(String(ok(payload))).toBe(`Ok(${text})`);
  });

  it("does not use up a generator", () => {
    const { source, log } = watched(1, 2);
    expect([String(ok(source)), log.pulled]).toEqual(["Ok([object Generator])", 0]);
  });

  it("shows what it could read before a getter threw, and marks a cut", () => {
    const faulty = Object.defineProperty({ a: 1 }, "b", { enumerable: true, get: unreachable });
    expect(String(ok(faulty))).toBe("Ok({a: 1, b: ?)");
    expect(String(ok("x".repeat(5_000)))).toMatch(/^Ok\("x{799}\.{3}\)$/);
  });
});

const nest = (wrap: (inner: unknown) => unknown, depth = 100_000) =>
  Array.from({ length: depth }).reduce(wrap, 0);

function holdingItself<T>(container: T, add: (container: T) => unknown): T {
  add(container);
  return container;
}

const hostile: Record<string, () => unknown> = {
  "a huge string": () => "\0".repeat(10_000_000),
  "a huge sparse array": () => new Array<unknown>(2 ** 32 - 1),
  "a huge buffer": () => Buffer.alloc(50_000_000),
  "a huge key": () => ({ ["k".repeat(100_000)]: 1 }),
  "a huge message": () => new Error("m".repeat(100_000)),
  "a huge BigInt": () => 10n ** 5_000n,
  "a deep array": () => nest((inner) => [inner]),
  "deep Results": () => nest(ok),
  "a tree that doubles at each level": () => nest((inner) => [ok(inner), ok(inner)], 100),
  "a cyclic record": () => holdingItself({}, (self) => Object.assign(self, { self })),
  "a cyclic Map": () => holdingItself(new Map(), (self) => self.set(self, self)),
  "a cycle through Results": () => holdingItself<unknown[]>([], (self) => self.push(ok(self), err(self))),
  "a throwing toString": () => ({ toString: unreachable }),
  "a throwing proxy": () => new Proxy({}, { get: unreachable, has: unreachable, ownKeys: unreachable }),
  "a revoked proxy": () => holdingItself(Proxy.revocable([], {}), (pair) => pair.revoke()).proxy,
};

it.each(Object.entries(hostile))(
  "describing %s stays under 1,000 characters and does not throw",
  (_name, make) => {
    const payload = make();
    const unwrapError = thrownBy(() => err(payload).unwrap()) as Error;
    expect(UnwrapError.is(unwrapError)).toBe(true);
    for (const text of [String(ok(payload)), String(some(payload)), unwrapError.message]) {
      expect(text.length).toBeLessThan(1_000);
    }
    expect(inspect(some(payload))).toMatch(/^Some\(/);
  },
);
