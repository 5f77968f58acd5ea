import {
  err,
  none,
  ok,
  requireEmpty,
  requireEqual,
  requireFalse,
  requireHead,
  requireNone,
  requireNotEmpty,
  requireNotNull,
  requireSome,
  requireTrue,
  some,
  type Lazy,
  type Result,
} from "tworail";
import { describe, expect, it } from "vitest";
import { unreachable, watched } from "./result/fixtures.js";

type Guarded = (error: Lazy<string>) => Result<unknown, string>;

describe.each<[string, Guarded, unknown, Guarded]>([
  ["requireTrue", (e) => requireTrue(true, e), undefined, (e) => requireTrue(false, e)],
  ["requireFalse", (e) => requireFalse(false, e), undefined, (e) => requireFalse(true, e)],
  ["requireSome", (e) => requireSome(some(1), e), 1, (e) => requireSome(none(), e)],
  ["requireNone", (e) => requireNone(none(), e), undefined, (e) => requireNone(some(undefined), e)],
  ["requireNotNull", (e) => requireNotNull(1, e), 1, (e) => requireNotNull(null, e)],
  ["requireEqual", (e) => requireEqual([NaN], [NaN], e), undefined, (e) => requireEqual([1], [2], e)],
  ["requireEmpty", (e) => requireEmpty("", e), undefined, (e) => requireEmpty([undefined], e)],
  [
    "requireNotEmpty",
    (e) => requireNotEmpty([undefined], e),
    undefined,
    (e) => requireNotEmpty(new Map(), e),
  ],
  ["requireHead", (e) => requireHead(new Set([7, 8]), e), 7, (e) => requireHead([], e)],
])("%s", (_name, passing, value, failing) => {
  it("passes without making the error", () => {
    expect(passing(unreachable)).toStrictEqual(ok(value));
  });

  it("fails with the error, or with what its function makes", () => {
    expect([failing("Given"), failing(() => "Made")]).toStrictEqual([err("Given"), err("Made")]);
  });
});

it("requireNotNull refuses undefined, and passes other falsy values", () => {
  const results = [undefined, 0, "", false].map((value) => requireNotNull(value, "No"));
  expect(results).toStrictEqual([err("No"), ok(0), ok(""), ok(false)]);
});

it("requireEqual asks the given function, with the values in order", () => {
  expect(requireEqual(1, 2, "No", (a, b) => a < b)).toStrictEqual(ok());
  expect(requireEqual(1, 1, "No", () => false)).toStrictEqual(err("No"));
});

it("requireHead gives a first item that is undefined", () => {
  expect(requireHead([undefined, 1], "No")).toStrictEqual(ok(undefined));
});

it.each<(items: Iterable<number>, error: string) => unknown>([requireEmpty, requireNotEmpty, requireHead])(
  "%o pulls one item and closes the source",
  (guard) => {
    const { source, log } = watched(1, 2, 3);
    guard(source, "No");
    expect(log).toEqual({ pulled: 1, closed: true });
  },
);
