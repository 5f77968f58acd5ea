import { none, type None, ok, Option, type Result, some, type Some } from "tworail";
import { describe, expectTypeOf, it } from "vitest";

const count = some(1) as Option<number>;
const name = some("a") as Option<string>;

describe("Option's types", () => {
  it("narrow both branches", () => {
    if (count.some) expectTypeOf(count).toEqualTypeOf<Some<number>>();
    else expectTypeOf(count).toEqualTypeOf<None>();
    if (count.isSome()) expectTypeOf(count).toEqualTypeOf<Some<number>>();
    else expectTypeOf(count).toEqualTypeOf<None>();
    if (count.isNone()) expectTypeOf(count).toEqualTypeOf<None>();
    else expectTypeOf(count).toEqualTypeOf<Some<number>>();
  });

  it("follow the methods, also through a callback with several branches", () => {
    const either = count.andThen((n) => (n > 1 ? some("a") : n > 0 ? some(n) : none()));
    expectTypeOf(either).toEqualTypeOf<Option<string | number>>();
    expectTypeOf(either.filter((x): x is string => x === "a")).toEqualTypeOf<Option<string>>();
    expectTypeOf(count.map(String).tap(String).filter(Boolean)).toEqualTypeOf<Option<string>>();
    expectTypeOf(count.and(name)).toEqualTypeOf<Option<string>>();
    expectTypeOf(count.or(name)).toEqualTypeOf(either);
    expectTypeOf(count.orElse(() => name)).toEqualTypeOf(either);
    expectTypeOf(count.zip(name)).toEqualTypeOf<Option<[number, string]>>();
    expectTypeOf(some(count).flatten()).toEqualTypeOf<Option<number>>();
    expectTypeOf(count.match({ some: String, none: () => null })).toEqualTypeOf<string | null>();
    expectTypeOf(count.unwrapOr(null)).toEqualTypeOf<number | null>();
    expectTypeOf(count.okOr(() => "Missing")).toEqualTypeOf<Result<number, "Missing">>();
  });

  it("follow conversions and collections", () => {
    expectTypeOf(Option.fromNullable([1].at(0))).toEqualTypeOf<Option<number>>();
    expectTypeOf(Option.fromResult(ok(1))).toEqualTypeOf<Option<number>>();
    expectTypeOf(Option.from(count.toJSON())).toEqualTypeOf<Option<number>>();
    expectTypeOf(Option.transpose(name.okOr("No").map(() => count))).toEqualTypeOf<
      Option<Result<number, "No">>
    >();
    expectTypeOf(Option.all([count, name])).toEqualTypeOf<Option<[number, string]>>();
    expectTypeOf(Option.all({ count })).toEqualTypeOf<Option<{ count: number }>>();
    expectTypeOf(Option.traverse([1, null], Option.fromNullable)).toEqualTypeOf<Option<number[]>>();
  });

  it("keep generics and default parameters in fn", () => {
    const fill = Option.fn(function* <T>(item: Option<T>, length = 1) {
      return some(new Array<T>(length).fill(yield* item));
    });
    expectTypeOf(fill(name, 2)).toEqualTypeOf<Option<string[]>>();
    expectTypeOf(
      Option.gen(function* () {
        return some(yield* count);
      }),
    ).toEqualTypeOf<Option<number>>();
  });

  it("refuse Results, bare values and async bodies", () => {
    expectTypeOf(() => {
      // @ts-expect-error A Result is no Option.
      count.andThen(ok);
      // @ts-expect-error A Result is no Option.
      Option.all([ok(1)]);
      // @ts-expect-error The Err would be lost.
      Option.gen(function* () {
        return some(yield* count.okOr("No"));
      });
      // @ts-expect-error It must return an Option.
      Option.gen(function* () {
        yield* count;
      });
      // @ts-expect-error It must be synchronous.
      Option.gen(async function* () {
        return count;
      });
    }).toBeFunction();
  });
});
