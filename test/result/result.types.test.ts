import {
  err,
  type Err,
  type ErrOf,
  type Lazy,
  ok,
  type Ok,
  type OkOf,
  requireTrue,
  Result,
  TaggedError,
  type Thrown,
} from "tworail";
import { describe, expectTypeOf, it } from "vitest";

class NotFound extends TaggedError("NotFound")<{ id: string }> {}
class Offline extends TaggedError("Offline") {}

const count = ok(1) as Result<number, NotFound>;
const name = ok("a") as Result<string, Offline | "Denied">;

describe("ok and err", () => {
  it("widen a value and keep an error's literal", () => {
    expectTypeOf(ok(1)).toEqualTypeOf<Ok<number>>();
    expectTypeOf(ok()).toEqualTypeOf<Ok<void>>();
    expectTypeOf(err("NotFound")).toEqualTypeOf<Err<"NotFound">>();
    expectTypeOf(err({ _tag: "Busy" }).error._tag).toEqualTypeOf<"Busy">();
  });

  it("fit an annotated type", () => {
    const shape = (round: boolean): Result<{ kind: "a" | "b" }, string[]> =>
      round ? ok({ kind: "a" }) : err(["a"]);
    expectTypeOf(shape(true).unwrap().kind).toEqualTypeOf<"a" | "b">();
    expectTypeOf(count).toExtend<Result<number | string, Error>>();
    expectTypeOf(count).not.toExtend<Result<number, Offline>>();
  });

  it("are read by OkOf and ErrOf, also through a promise", () => {
    expectTypeOf<OkOf<typeof count>>().toEqualTypeOf<number>();
    expectTypeOf<OkOf<Promise<Result<Promise<1>, 2>>>>().toEqualTypeOf<Promise<1>>();
    expectTypeOf<ErrOf<Promise<typeof name>>>().toEqualTypeOf<Offline | "Denied">();
  });
});

describe("narrowing", () => {
  it("gives both branches with ok, isOk and isErr", () => {
    type Branches = { yes: Ok<number>; no?: never } | { no: Err<NotFound>; yes?: never };
    expectTypeOf(count.ok ? { yes: count } : { no: count }).toExtend<Branches>();
    if (count.isOk()) expectTypeOf(count).toEqualTypeOf<Ok<number>>();
    else expectTypeOf(count).toEqualTypeOf<Err<NotFound>>();
    if (count.isErr()) expectTypeOf(count).toEqualTypeOf<Err<NotFound>>();
    else expectTypeOf(count).toEqualTypeOf<Ok<number>>();
  });

  it("is needed to read a payload", () => {
    expectTypeOf(count).not.toHaveProperty("value");
    expectTypeOf(count).not.toHaveProperty("error");
  });
});

describe("the methods", () => {
  const branching = (n: number) =>
    n > 2 ? ok("a") : n > 1 ? ok(n) : n > 0 ? err("Low") : err(new Offline());

  it("are callable on an inferred union, and read one from a callback", () => {
    expectTypeOf(branching(1).andThen((x) => ok([x]))).toEqualTypeOf<
      Result<(string | number)[], "Low" | Offline>
    >();
    expectTypeOf(count.andThen(branching)).toEqualTypeOf<
      Result<string | number, NotFound | "Low" | Offline>
    >();
    expectTypeOf(count.orElse(() => branching(1))).toEqualTypeOf<Result<string | number, "Low" | Offline>>();
    expectTypeOf(count.check(branching)).toEqualTypeOf<Result<number, NotFound | "Low" | Offline>>();
  });

  it("transform", () => {
    expectTypeOf(count.map(String)).toEqualTypeOf<Result<string, NotFound>>();
    expectTypeOf(count.map(async (n) => n)).toEqualTypeOf<Result<Promise<number>, NotFound>>();
    expectTypeOf(count.mapErr(() => "Gone")).toEqualTypeOf<Result<number, "Gone">>();
    expectTypeOf(count.mapBoth(String, (error) => error.id)).toEqualTypeOf<Result<string, string>>();
    expectTypeOf(count.toVoid()).toEqualTypeOf<Result<void, NotFound>>();
    expectTypeOf(
      count.tap(String).tapErr(String).tapIf(Boolean, String).tapErrIf(Boolean, String),
    ).toEqualTypeOf(count);
  });

  it("join two Results", () => {
    type Errors = NotFound | Offline | "Denied";
    expectTypeOf(count.and(name)).toEqualTypeOf<Result<string, Errors>>();
    expectTypeOf(count.or(name)).toEqualTypeOf<Result<number | string, Offline | "Denied">>();
    expectTypeOf(count.zip(name)).toEqualTypeOf<Result<[number, string], Errors>>();
    expectTypeOf(count.map(() => name).flatten()).toEqualTypeOf<Result<string, Errors>>();
  });

  it("filter, and narrow by a type guard", () => {
    expectTypeOf(count.filter((n) => n > 0, "Low")).toEqualTypeOf<Result<number, NotFound | "Low">>();
    expectTypeOf(
      count.filter(
        (n) => n > 0,
        (n) => n,
      ),
    ).toEqualTypeOf<Result<number, NotFound | number>>();
    expectTypeOf(ok<NotFound | Offline>(new Offline()).filter(NotFound.is, "Other")).toEqualTypeOf<
      Result<NotFound, "Other">
    >();
  });

  it("take a caught tag out of the union", () => {
    expectTypeOf(name.catchTag("Offline", (error) => ok(error))).toEqualTypeOf<
      Result<string | Offline, "Denied">
    >();
    expectTypeOf(name.catchTag("Denied", () => err("Late"))).toEqualTypeOf<
      Result<string, Offline | "Late">
    >();
    const split = err<{ _tag: "A" | "B" }>({ _tag: "B" }).catchTag("A", (error) => ok(error._tag));
    expectTypeOf(split.mapErr((error) => error._tag)).toEqualTypeOf<Result<"A", "B">>();
  });

  it("extract", () => {
    expectTypeOf(count.match({ ok: (n) => n, err: (error) => error.id })).toEqualTypeOf<number | string>();
    expectTypeOf(count.mapOr(null, String)).toEqualTypeOf<string | null>();
    expectTypeOf(count.unwrapOr(null)).toEqualTypeOf<number | null>();
    expectTypeOf(count.unwrapOrElse((error) => error.id)).toEqualTypeOf<number | string>();
    expectTypeOf(count.unwrapErrOr(null)).toEqualTypeOf<NotFound | null>();
    expectTypeOf([count.unwrap(), count.expect(""), count.orThrow()]).toEqualTypeOf<number[]>();
    expectTypeOf(() => count.unwrapErr()).returns.toEqualTypeOf<NotFound>();
  });

  it("work in generic functions", () => {
    const wrapAll = <T, E>(results: Result<T, E>[], fallback: Lazy<E>): Result<T[][], E> =>
      Result.all(results.map((result) => result.map((value) => [value]).tapErr(String))).check(() =>
        requireTrue(true, fallback),
      );
    const valueOf = <T, E>(result: Result<T, E>): T | E =>
      result.isErr() ? result.error : result.andThen((value) => ok(value)).unwrapOr(result.value);
    const next = <R extends Result<number, string>>(result: R, fallback: R) =>
      result.or(fallback).map((n) => n + 1);
    expectTypeOf(wrapAll([count], () => new NotFound({ id: "" }))).toEqualTypeOf<
      Result<number[][], NotFound>
    >();
    expectTypeOf(valueOf(count)).toEqualTypeOf<number | NotFound>();
    expectTypeOf(next<Result<number, string>>(ok(1), err("a"))).toEqualTypeOf<Result<number, string>>();
  });

  it("refuse what they cannot run", () => {
    expectTypeOf(() => {
      // @ts-expect-error A bare value needs map.
      count.andThen((n) => n + 1);
      // @ts-expect-error A promise needs a block or a Task.
      count.andThen(async (n) => ok(n));
      // @ts-expect-error There is no inner Result.
      count.flatten();
      // @ts-expect-error No error has this tag.
      count.catchTag("Offline", ok);
      // @ts-expect-error Both branches need a handler.
      count.match({ ok: String });
      // @ts-expect-error The value is a number.
      count.map((text: string) => text);
    }).toBeFunction();
  });
});

describe("combining", () => {
  it("keeps each member's type, in a tuple of any length and in a record", () => {
    const seven = Result.all([count, name, ok(true), count, name, ok(null), err("Last")]);
    expectTypeOf(seven).toEqualTypeOf<
      Result<[number, string, boolean, number, string, null, never], NotFound | Offline | "Denied" | "Last">
    >();
    expectTypeOf(Result.all({ count, flag: ok(true) })).toEqualTypeOf<
      Result<{ count: number; flag: boolean }, NotFound>
    >();
    expectTypeOf(Result.all([count] as const)).toEqualTypeOf<Result<[number], NotFound>>();
    expectTypeOf(Result.all([])).toEqualTypeOf<Result<[], never>>();
  });

  it("gives an array for other iterables, also point-free", () => {
    expectTypeOf(Result.all(new Set([count]))).toEqualTypeOf<Result<number[], NotFound>>();
    expectTypeOf(name.map(() => [count]).andThen(Result.all)).toEqualTypeOf<
      Result<number[], NotFound | Offline | "Denied">
    >();
    expectTypeOf(Result.traverse([1], (n, index) => (n > index ? count : err("Low")))).toEqualTypeOf<
      Result<number[], NotFound | "Low">
    >();
    expectTypeOf(Result.partition([count])).toEqualTypeOf<{ oks: number[]; errs: NotFound[] }>();
  });

  it("types the function of mapN and apply", () => {
    expectTypeOf(Result.mapN([ok("a"), count], (text, n) => text.repeat(n))).toEqualTypeOf<
      Result<string, NotFound>
    >();
    expectTypeOf(
      Result.apply(
        ok((n: number) => n > 0),
        count,
      ),
    ).toEqualTypeOf<Result<boolean, NotFound>>();
  });

  it("refuses members that are no Results", () => {
    expectTypeOf(() => {
      // @ts-expect-error A bare value.
      Result.all([count, 1]);
      // @ts-expect-error A promise.
      Result.all({ count: Promise.resolve(count) });
      // @ts-expect-error No collection.
      Result.all(1);
      const echo = ok((text: string) => text);
      // @ts-expect-error The function takes a string.
      Result.apply(echo, count);
    }).toBeFunction();
  });
});

describe("catching", () => {
  it("gives Thrown, or what onThrow returns", () => {
    expectTypeOf(Result.try(() => 1)).toEqualTypeOf<Result<number, Thrown>>();
    expectTypeOf(
      Result.try(
        () => 1,
        () => "Broke",
      ),
    ).toEqualTypeOf<Result<number, "Broke">>();
    expectTypeOf(
      Result.try(
        () => 1,
        (cause) => cause,
      ),
    ).toEqualTypeOf<Result<number, unknown>>();
    expectTypeOf(Result.tryAsync(async () => 1)).toEqualTypeOf<Promise<Result<number, Thrown>>>();
  });

  it("gives Thrown wherever the Result goes", () => {
    expectTypeOf(count.andThen((n) => Result.try(() => n))).toEqualTypeOf<
      Result<number, NotFound | Thrown>
    >();
    expectTypeOf(
      Result.gen(function* () {
        return Result.try(() => 1);
      }),
    ).toEqualTypeOf<Result<number, Thrown>>();
    // @ts-expect-error The error is a Thrown.
    expectTypeOf((): Result<number, NotFound> => Result.try(() => 1)).toBeFunction();
    // @ts-expect-error The error is a Thrown.
    expectTypeOf((): Promise<Result<number, NotFound>> => Result.tryAsync(() => 1)).toBeFunction();
    // @ts-expect-error The error is a Thrown.
    expectTypeOf((): (() => Result<number, NotFound>) => Result.safe(() => 1)).toBeFunction();
  });

  it("keeps parameters, generics and this in safe", () => {
    const method = Result.safe(function (this: Date, offset: number) {
      return this.getTime() + offset;
    });
    expectTypeOf(method).thisParameter.toEqualTypeOf<Date>();
    expectTypeOf(Result.safe(decodeURI)).toEqualTypeOf<(text: string) => Result<string, Thrown>>();
    expectTypeOf(Result.safe(<T>(value: T) => [value])(1)).toEqualTypeOf<Result<number[], Thrown>>();
  });
});

describe("blocks", () => {
  it("join every error, and give void where the body returns nothing", () => {
    const full = Result.gen(function* () {
      if ((yield* count) > 1) return err("Many");
      return ok(yield* name);
    });
    expectTypeOf(full).toEqualTypeOf<Result<string, NotFound | Offline | "Denied" | "Many">>();
    expectTypeOf(
      Result.gen(function* () {
        yield* count;
      }),
    ).toEqualTypeOf<Result<void, NotFound>>();
    expectTypeOf(
      Result.gen(function* () {
        return ok(1);
      }),
    ).toEqualTypeOf<Result<number, never>>();
  });

  it("give a promise for an async body, in which a promise payload stays one", () => {
    const later = Result.gen(async function* () {
      yield* await Promise.resolve(count);
      return ok(yield* ok(Promise.resolve(1)));
    });
    expectTypeOf(later).toEqualTypeOf<Promise<Result<Promise<number>, NotFound>>>();
  });

  it("keep parameters, their defaults, generics and this in fn", () => {
    const repeat = Result.fn(function* (text: string, extra = 1) {
      return ok(text.repeat((yield* count) + extra));
    });
    const pair = Result.fn(function* <T, E>(result: Result<T, E>) {
      return ok([yield* result]);
    });
    const pairLater = Result.fn(async function* <T, E>(result: Result<T, E>) {
      return ok([yield* result]);
    });
    const time = Result.fn(function* (this: Date) {
      return ok(this.getTime());
    });
    expectTypeOf(repeat).toEqualTypeOf<(text: string, extra?: number) => Result<string, NotFound>>();
    expectTypeOf(pair(count)).toEqualTypeOf<Result<number[], NotFound>>();
    expectTypeOf(pairLater(count)).toEqualTypeOf<Promise<Result<number[], NotFound>>>();
    expectTypeOf(time).thisParameter.toEqualTypeOf<Date>();
  });

  it("refuse a bare return and a yield that is no failure", () => {
    expectTypeOf(() => {
      // @ts-expect-error It must be ok(1).
      void Result.gen(function* () {
        return 1;
      });
      // @ts-expect-error The star is missing.
      void Result.gen(function* () {
        yield count;
      });
      // @ts-expect-error It must be ok(1).
      Result.fn(async function* () {
        return 1;
      });
      // @ts-expect-error It is no generator.
      void Result.gen(() => count);
    }).toBeFunction();
  });
});
