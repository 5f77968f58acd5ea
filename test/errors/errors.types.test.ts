import { type Invalid, matchTag, type Option, type Plain, type Result, TaggedError } from "tworail";
import { describe, expectTypeOf, it } from "vitest";

class NotFound extends TaggedError("NotFound")<{ id: string }> {}
class Offline extends TaggedError("Offline") {}

const failure = "Denied" as NotFound | Offline | "Denied";

describe("TaggedError", () => {
  it("has a literal tag and name, and its fields", () => {
    const error = new NotFound({ id: "7", message: "Gone", cause: 1 });
    expectTypeOf(error).toExtend<Error & { _tag: "NotFound"; name: "NotFound"; id: string }>();
    expectTypeOf(error.toJSON()).toEqualTypeOf<{ _tag: "NotFound"; message: string; id: string }>();
  });

  it("refuses missing, unknown and reserved fields", () => {
    expectTypeOf(() => [
      // @ts-expect-error The id is missing.
      new NotFound(),
      // @ts-expect-error There is no such field.
      new NotFound({ id: "7", url: "/" }),
      // @ts-expect-error A message goes in an object.
      new Offline("down"),
      // @ts-expect-error The name is the tag.
      class extends TaggedError("A")<{ name: string }> {},
      // @ts-expect-error The stack is the error's.
      class extends TaggedError("A")<{ stack: string }> {},
      // @ts-expect-error The tag is given above.
      class extends TaggedError("A")<{ _tag: "B" }> {},
    ]).toBeFunction();
  });

  it("narrows with is, from a union, unknown and a type parameter", () => {
    if (NotFound.is(failure)) expectTypeOf(failure).toEqualTypeOf<NotFound>();
    else expectTypeOf(failure).toEqualTypeOf<Offline | "Denied">();
    expectTypeOf((x: unknown) => (NotFound.is(x) ? x : null)).returns.toEqualTypeOf<NotFound | null>();
    expectTypeOf(<E>(x: E, keep: E[]) =>
      NotFound.is(x) && keep.push(x) ? x.id : null,
    ).returns.toEqualTypeOf<string | null>();
  });

  it("narrows with a detached is: to the member of a union, or else to the tag", () => {
    expectTypeOf([failure].filter(NotFound.is)).toEqualTypeOf<NotFound[]>();
    expectTypeOf([new Error()].filter(NotFound.is).map((error) => error._tag)).toEqualTypeOf<"NotFound"[]>();
  });
});

describe("matchTag", () => {
  it("gives each handler its own error, and joins what they return", () => {
    const answer = matchTag(failure, {
      NotFound: (error) => [error],
      Offline: (error) => error,
      Denied: (tag) => tag,
    });
    expectTypeOf(answer).toEqualTypeOf<NotFound[] | Offline | "Denied">();
  });

  it("gives _ the rest", () => {
    expectTypeOf(matchTag(failure, { NotFound: () => 404, _: (rest) => [rest] })).toEqualTypeOf<
      number | (Offline | "Denied")[]
    >();
    expectTypeOf(matchTag(new Offline(), { Offline: () => null, _: (rest) => [rest] })).toEqualTypeOf<
      never[] | null
    >();
    expectTypeOf(
      matchTag(new Error() as Error | NotFound, { NotFound: ({ id }) => id, _: (rest) => rest }),
    ).toEqualTypeOf<string | Error>();
  });

  it("refuses a missing handler and a misspelt one", () => {
    expectTypeOf(() => {
      // @ts-expect-error Denied has no handler.
      matchTag(failure, { NotFound: () => 1, Offline: () => 2 });
      // @ts-expect-error No error has this tag.
      matchTag(failure, { NotFond: () => 1, _: () => 2 });
      // @ts-expect-error An error with no tag needs _.
      matchTag(new Error() as Error | NotFound, { NotFound: () => 1 });
    }).toBeFunction();
  });
});

describe("Plain", () => {
  type PlainOffline = ReturnType<Offline["toJSON"]>;

  it("converts our values, also in lists and issues", () => {
    expectTypeOf<Plain<Result<number, Offline>>>().toEqualTypeOf<
      { ok: true; value: number } | { ok: false; error: PlainOffline }
    >();
    expectTypeOf<Plain<Option<1>[]>>().toEqualTypeOf<({ some: true; value: 1 } | { some: false })[]>();
    expectTypeOf<Plain<readonly Offline[]>>().toEqualTypeOf<readonly PlainOffline[]>();
    expectTypeOf<Plain<[1, Offline]>>().toEqualTypeOf<[1, PlainOffline]>();
    expectTypeOf<Plain<Invalid<Offline>>>().toEqualTypeOf<Invalid<PlainOffline>>();
  });

  it("leaves the rest as it is", () => {
    expectTypeOf<Plain<{ inner: Offline } | Date | Error>>().toEqualTypeOf<
      { inner: Offline } | Date | Error
    >();
    expectTypeOf<Plain<unknown>>().toBeUnknown();
  });

  it("ends on recursive types", () => {
    type Json = string | number | null | Json[] | { [key: string]: Json };
    type Expression = number | [string, ...Expression[]];
    type Tree = Offline | Tree[];
    type PlainTree = PlainOffline | PlainTree[];
    expectTypeOf<Plain<Json>>().toEqualTypeOf<Json>();
    expectTypeOf<Plain<Expression>>().toEqualTypeOf<Expression>();
    expectTypeOf((tree: Plain<Tree>): PlainTree => tree).toBeFunction();
  });
});
