import fc from "fast-check";
import { err, none, ok, Option, Result, some, Validation } from "tworail";
import { describe, expect, it } from "vitest";

type R = Result<unknown, unknown>;
type O = Option<unknown>;
type F = (x: unknown) => unknown;

const payload = fc.oneof(
  fc.integer(),
  fc.string(),
  fc.constantFrom(undefined, null, NaN),
  fc.array(fc.nat()),
);
const result: fc.Arbitrary<R> = fc.oneof(payload.map(ok), payload.map(err));
const option: fc.Arbitrary<O> = fc.oneof(payload.map(some), fc.constant(none()));
const pure: fc.Arbitrary<F> = fc.func(payload);
const wrappedFunction: fc.Arbitrary<Result<F, unknown>> = fc.oneof(
  pure.map((f) => ok(f)),
  payload.map(err),
);

/** States that both sides of a law are equal for all inputs. */
function law<Inputs extends [unknown, ...unknown[]]>(
  name: string,
  inputs: { [K in keyof Inputs]: fc.Arbitrary<Inputs[K]> },
  sides: (...inputs: Inputs) => [unknown, unknown],
) {
  it(name, () => {
    fc.assert(
      fc.property(fc.tuple<Inputs>(...inputs), (values) => {
        const [left, right] = sides(...values);
        expect(left).toStrictEqual(right);
      }),
    );
  });
}

describe("Result", () => {
  const step = fc.func(result) as fc.Arbitrary<(x: unknown) => R>;

  law("mapping the identity changes nothing", [result], (r) => [r.map((x) => x).mapErr((e) => e), r]);
  law("map composes", [result, pure, pure], (r, f, g) => [r.map(f).map(g), r.map((x) => g(f(x)))]);
  law("mapErr composes", [result, pure, pure], (r, f, g) => [
    r.mapErr(f).mapErr(g),
    r.mapErr((e) => g(f(e))),
  ]);
  law("mapBoth is map and mapErr", [result, pure, pure], (r, f, g) => [r.mapBoth(f, g), r.map(f).mapErr(g)]);

  law("ok is the left identity of andThen", [payload, step], (x, f) => [ok(x).andThen(f), f(x)]);
  law("ok is the right identity of andThen", [result], (r) => [r.andThen(ok), r]);
  law("andThen is associative", [result, step, step], (r, f, g) => [
    r.andThen(f).andThen(g),
    r.andThen((x) => f(x).andThen(g)),
  ]);
  law("err is the left identity of orElse", [payload, step], (e, f) => [err(e).orElse(f), f(e)]);
  law("err is the right identity of orElse", [result], (r) => [r.orElse(err), r]);
  law("orElse is associative", [result, step, step], (r, f, g) => [
    r.orElse(f).orElse(g),
    r.orElse((e) => f(e).orElse(g)),
  ]);
  law("andThen is map and flatten", [result, step], (r, f) => [r.andThen(f), r.map(f).flatten()]);
  law("a block is andThen", [result, step], (r, f) => [
    Result.gen(function* () {
      return f(yield* r);
    }),
    r.andThen(f),
  ]);

  law("applying the identity changes nothing", [result], (r) => [
    Result.apply(
      ok((x: unknown) => x),
      r,
    ),
    r,
  ]);
  law("apply is a homomorphism", [pure, payload], (f, x) => [Result.apply(ok(f), ok(x)), ok(f(x))]);
  law("apply interchanges", [wrappedFunction, payload], (u, x) => [
    Result.apply(u, ok(x)),
    Result.apply(
      ok((f: F) => f(x)),
      u,
    ),
  ]);
  law("apply composes", [wrappedFunction, wrappedFunction, result], (u, v, w) => {
    const compose = ok((f: F) => (g: F) => (x: unknown) => f(g(x)));
    return [Result.apply(Result.apply(Result.apply(compose, u), v), w), Result.apply(u, Result.apply(v, w))];
  });
  law("all of a pair is zip", [result, result], (a, b) => [Result.all([a, b]), a.zip(b)]);
  law("traverse is map and all", [fc.array(payload), step], (xs, f) => [
    Result.traverse(xs, (x) => f(x)),
    Result.all(xs.map((x) => f(x))),
  ]);
  law("from undoes toJSON", [result], (r) => [Result.from(structuredClone(r.toJSON())), r]);
});

describe("Option", () => {
  const step = fc.func(option) as fc.Arbitrary<(x: unknown) => O>;

  law("mapping the identity changes nothing", [option], (o) => [o.map((x) => x), o]);
  law("map composes", [option, pure, pure], (o, f, g) => [o.map(f).map(g), o.map((x) => g(f(x)))]);
  law("some is the left identity of andThen", [payload, step], (x, f) => [some(x).andThen(f), f(x)]);
  law("some is the right identity of andThen", [option], (o) => [o.andThen(some), o]);
  law("andThen is associative", [option, step, step], (o, f, g) => [
    o.andThen(f).andThen(g),
    o.andThen((x) => f(x).andThen(g)),
  ]);
  law("a block is andThen", [option, step], (o, f) => [
    Option.gen(function* () {
      return f(yield* o);
    }),
    o.andThen(f),
  ]);
  law("some is the identity of zip", [option], (o) => [
    some(0)
      .zip(o)
      .map(([, x]) => x),
    o,
  ]);
  law("zip is associative", [option, option, option], (a, b, c) => [
    a
      .zip(b)
      .zip(c)
      .map(([[x, y], z]) => [x, [y, z]]),
    a.zip(b.zip(c)),
  ]);
  law("fromResult undoes okOr", [option], (o) => [Option.fromResult(o.okOr("Missing")), o]);
});

describe("Validation", () => {
  const errorsOf = (members: R[]) => Validation.all(members).mapErr(Validation.errors);

  law("it keeps every error, in order", [fc.array(result)], (rs) => {
    const { oks, errs } = Result.partition(rs);
    return [errorsOf(rs), errs.length > 0 ? err(errs) : ok(oks)];
  });
  law("grouping does not change the errors", [result, result, result], (a, b, c) => [
    errorsOf([Validation.all([a, b]), c]).toVoid(),
    errorsOf([a, Validation.all([b, c])]).toVoid(),
  ]);
});
