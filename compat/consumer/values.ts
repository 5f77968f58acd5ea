import {
  err,
  none,
  ok,
  Option,
  requireEmpty,
  requireEqual,
  requireFalse,
  requireHead,
  requireNone,
  requireNotEmpty,
  requireNotNull,
  requireSome,
  requireTrue,
  Result,
  some,
  Validation,
} from "tworail";
import { NotFound, Offline } from "./errors.js";

export const find = (id: string) => {
  if (id === "") return err("Empty");
  return id === "7" ? ok({ id, age: 30 }) : err(new NotFound({ id }));
};
export const user = find("7");
export const age = user.map((found) => found.age);
export const name = Option.fromNullable<string | undefined>("Ada");

export const results = {
  nothing: ok(),
  chained: age.andThen((n) => (n > 17 ? ok(String(n)) : err(new Offline()))),
  recovered: age.catchTag("NotFound", ({ id }) => ok(id)),
  zipped: age.zip(ok(true)),
  filtered: age.filter((n) => n > 0, "Negative"),
  matched: age.match({ ok: (n) => n, err: (error) => error }),
  plain: age.toJSON(),
  tried: Result.try(() => 1),
  triedAsync: Result.tryAsync(
    () => Promise.resolve(1),
    () => "Failed",
  ),
  safe: Result.safe((text: string) => text.length),
  wrapped: Result.wrap(new Map<string, number>().get("a"), "Missing"),
  revived: Result.from(age.toJSON()),
  tuple: Result.all([age, ok("a")]),
  record: Result.all({ age, flag: ok(true) }),
  traversed: Result.traverse(["7"], find),
  partitioned: Result.partition([age]),
  mapped: Result.mapN([age, ok("a")], (n, text) => text.repeat(n)),
  applied: Result.apply(
    ok((n: number) => n > 1),
    age,
  ),
  equal: Result.equals(age, age),
  order: Result.compare(age, age),
  narrowed: (value: unknown) => (Result.is(value) ? value : undefined),
  failure: age.isErr() ? age : undefined,
};

export const options = {
  inferred: (n: number) => (n > 0 ? some(n) : none()),
  required: name.okOr(() => "NoName"),
  fromResult: Option.fromResult(age),
  revived: Option.from(name.toJSON()),
  transposed: Option.transpose(age.map(some)),
  tuple: Option.all([name, some(1)]),
  traversed: Option.traverse([1], (n) => some(n)),
  equal: Option.equals(name, name),
  narrowed: (value: unknown) => (Option.is(value) ? value : undefined),
};

export const guarded = Result.all([
  requireTrue(true, "a"),
  // Inside another generic call, TypeScript 5.4 widens what a function returns unless it says `as const`.
  requireFalse(false, () => "b" as const),
  requireSome(name, "c"),
  requireNone(name, "d"),
  requireNotNull([1].at(0), "e"),
  requireEqual(1, 2, "f"),
  requireEmpty([], "g"),
  requireNotEmpty([], "h"),
  requireHead([true], "i"),
]);

const schema = { "~standard": { validate: (input: unknown) => ({ value: String(input) }) } };
export const form = Validation.all({ age, ids: Validation.traverse(["7"], find) });
export const validations = {
  checked: Validation.check("text", [(text) => requireTrue(text !== "", "Blank")]),
  parsed: Validation.fromSchema(schema, 1),
  parsedAsync: Validation.fromSchemaAsync(schema, 1, (issue) => issue),
  errors: form.mapErr((invalid) => Validation.errors(invalid)),
  byPath: form.mapErr((invalid) => Validation.byPath(invalid)),
  plain: form.toJSON(),
};

export const ageOf = Result.fn(function* (id: string) {
  yield* requireTrue(id.length < 9, "TooLong");
  return ok((yield* find(id)).age);
});
export const blocks = {
  nothing: Result.gen(function* () {
    yield* age;
  }),
  async: Result.gen(async function* () {
    return ok(yield* await Promise.resolve(age));
  }),
  promised: Result.gen(async function* () {
    return ok(yield* await Promise.resolve(ok(Promise.resolve(1))));
  }),
  generic: Result.fn(function* <T>(items: T[]) {
    return ok(yield* requireHead(items, "Empty"));
  }),
  option: Option.gen(function* () {
    return some((yield* name).length);
  }),
  optionFn: Option.fn(function* (suffix: string) {
    return some((yield* name) + suffix);
  }),
};
