import {
  err,
  none,
  ok,
  Option,
  requireHead,
  requireNotNull,
  requireSome,
  Result,
  some,
  Validation,
} from "tworail";
import { describe, expect, it } from "vitest";
import { unreachable } from "../result/fixtures.js";

const revoked = Proxy.revocable({}, {});
revoked.revoke();

const payloads: Record<string, unknown> = {
  undefined: undefined,
  null: null,
  NaN: NaN,
  "an array": [[1], 2],
  "a function": unreachable,
  "a promise": Promise.resolve(1),
  "a thenable": { then: unreachable },
  "a proxy that throws when read": new Proxy({}, { get: unreachable, has: unreachable }),
  "a revoked proxy": revoked.proxy,
  "an Ok": ok(1),
  "an Err": err("inner"),
  "a None": none(),
};

describe.each(Object.keys(payloads))("a payload that is %s", (name) => {
  const x = payloads[name];
  // Compared here, because the test runner would read the payload.
  const changed = (outputs: Record<string, unknown>) =>
    Object.keys(outputs).filter((key) => !Object.is(outputs[key], x));

  it("keeps its identity as a value", () => {
    const outputs = {
      map: ok(0)
        .map(() => x)
        .unwrap(),
      chain: ok(x)
        .andThen(ok)
        .check(() => ok(1))
        .filter(() => true, "No")
        .tap(() => 0)
        .unwrapOr(0),
      zip: ok(x).zip(ok(1)).unwrap()[0],
      flatten: ok(ok(x)).flatten().unwrap(),
      all: Result.all({ x: ok(x) }).unwrap().x,
      traverse: Result.traverse([x], ok).unwrap()[0],
      mapN: Result.mapN([ok(x)], (value) => value).unwrap(),
      partition: Result.partition([ok(x)]).oks[0],
      from: Result.from({ ok: true, value: x }).unwrap(),
      block: Result.gen(function* () {
        return ok(yield* ok(x));
      }).unwrap(),
      option: Option.all([some(x).map((value) => value)])
        .okOr("No")
        .unwrap()[0],
      optionBlock: Option.gen(function* () {
        return some(yield* some(x));
      }).unwrap(),
      validation: Validation.all([Validation.check(x, [])]).unwrap()[0],
      requireHead: requireHead([x], "No").unwrap(),
      requireSome: requireSome(some(x), "No").unwrap(),
      requireNotNull: requireNotNull(x, "No").unwrapOr(x),
    };
    expect(changed(outputs)).toEqual([]);
  });

  it("keeps its identity as an error", () => {
    const outputs = {
      mapErr: err(0)
        .mapErr(() => x)
        .unwrapErr(),
      chain: err(x).map(unreachable).orElse(err).unwrapErr(),
      all: Result.all([err(x)]).unwrapErr(),
      block: Result.gen(function* () {
        yield* err(x);
      }).unwrapErr(),
      thrown: Result.try(() => {
        throw x;
      }).unwrapErr().cause,
      unwrap: Result.try(
        () => err(x).unwrap(),
        (thrown) => (thrown as Error).cause,
      ).unwrapErr(),
    };
    expect(changed(outputs)).toEqual([]);
  });

  it("keeps its identity through await and an async block", async () => {
    const awaited = await Promise.resolve(ok(x));
    const block = await Result.gen(async function* () {
      return ok(yield* ok(x));
    });
    expect(changed({ awaited: awaited.value, block: block.unwrap() })).toEqual([]);
  });
});

it("nothing of ours is thenable", () => {
  expect(
    [ok(1), err(1), some(1), none(), Result, Option, Validation].filter((value) => "then" in value),
  ).toEqual([]);
});

it("toJSON leaves alone a proxy that answers every key, as a remote client does", () => {
  const client = new Proxy({}, { get: () => unreachable });
  expect(ok(client).toJSON().value === client).toBe(true);
});
