import { type } from "arktype";
import { err, type Invalid, ok, requireTrue, type Result, Validation } from "tworail";
import * as v from "valibot";
import { describe, expectTypeOf, it } from "vitest";
import { z } from "zod";

const count = ok(1) as Result<number, "Low">;
const name = ok("a") as Result<string, string[]>;

describe("Validation's types", () => {
  it("are those of a Result with an Invalid", () => {
    expectTypeOf<Validation<1, 2>>().toEqualTypeOf<Result<1, Invalid<2>>>();
  });

  it("keep each member's value, and flatten nested errors but no array", () => {
    const nested = Validation.all({ name, pair: Validation.all([count, ok(true)]) });
    expectTypeOf(nested).toEqualTypeOf<
      Validation<{ name: string; pair: [number, boolean] }, "Low" | string[]>
    >();
    expectTypeOf(Validation.traverse([1], (n) => (n > 0 ? count : err("Zero")))).toEqualTypeOf<
      Validation<number[], "Low" | "Zero">
    >();
  });

  it("keep a generic error where the members are Validations", () => {
    const both = <T, E>(a: Validation<T, E>, b: Validation<T, E>): Validation<[T, T], E> =>
      Validation.all([a, b]);
    const one = Validation.all([count]);
    expectTypeOf(both(one, one)).toEqualTypeOf<Validation<[[number], [number]], "Low">>();
  });

  it("give each rule the value, and join their errors", () => {
    const checked = Validation.check("a", [(text) => requireTrue(text.length > 1, "Short"), () => count]);
    expectTypeOf(checked).toEqualTypeOf<Validation<string, "Short" | "Low">>();
    expectTypeOf(checked.mapErr(Validation.errors)).toEqualTypeOf<Result<string, ("Short" | "Low")[]>>();
    expectTypeOf(Validation.byPath(checked.unwrapErr())).toEqualTypeOf<Record<string, ("Short" | "Low")[]>>();
  });

  it("read a schema's output", () => {
    expectTypeOf(Validation.fromSchema(z.string().transform(Number), "1")).toEqualTypeOf<
      Validation<number, string>
    >();
    expectTypeOf(
      Validation.fromSchema(v.pipe(v.string(), v.transform(Number)), "1", () => "Bad"),
    ).toEqualTypeOf<Validation<number, "Bad">>();
    expectTypeOf(Validation.fromSchemaAsync(type({ id: "string" }), 1)).toEqualTypeOf<
      Promise<Validation<{ id: string }, string>>
    >();
  });

  it("give messages wherever the Validation goes", () => {
    const parsed = ok("1").andThen((text) => Validation.fromSchema(z.string(), text));
    expectTypeOf(parsed).toEqualTypeOf<Validation<string, string>>();
    // @ts-expect-error The errors are messages.
    expectTypeOf((): Validation<string, number> => Validation.fromSchema(z.string(), "")).toBeFunction();
  });

  it("refuse predicates as rules, and what is no schema", () => {
    expectTypeOf(() => {
      // @ts-expect-error A rule returns a Result.
      Validation.check("a", [(text) => text === "a"]);
      // @ts-expect-error The schema comes first.
      Validation.fromSchema("a", z.string());
      // @ts-expect-error It takes the error, not the Validation.
      Validation.errors(Validation.all([count]));
    }).toBeFunction();
  });
});
