import type { Exit, Invalid, Ok, Option, Result, Running, Task, Thrown, TimedOut, Validation } from "tworail";
import type { DbError, TooManyRows } from "tworail/db";
import { committed, row, rows } from "./entry-points.js";
import { type NotFound, type Offline, plainError, rest, status } from "./errors.js";
import { retried } from "./generics.js";
import { typeOf } from "./same.js";
import { built, combined, controlled, exit, loadAll, promised, running, size } from "./tasks.js";
import { age, ageOf, blocks, form, guarded, options, results, validations } from "./values.js";

type Failure = "Empty" | NotFound;

// @ts-expect-error -- the assertion can fail: a wider type is not the same
typeOf(age).is<Result<number, unknown>>();
// @ts-expect-error -- nor is `any`
typeOf(JSON.parse("1")).is<number>();

typeOf(age).is<Result<number, Failure>>();
typeOf(results.nothing).is<Ok<void>>();
typeOf(results.chained).is<Result<string, Failure | Offline>>();
typeOf(results.recovered).is<Result<number | string, "Empty">>();
typeOf(results.filtered).is<Result<number, Failure | "Negative">>();
typeOf(results.tried).is<Result<number, Thrown>>();
typeOf(results.triedAsync).is<Promise<Result<number, "Failed">>>();
typeOf(results.safe("a")).is<Result<number, Thrown>>();
typeOf(results.wrapped).is<Result<number, "Missing">>();
typeOf(results.tuple).is<Result<[number, string], Failure>>();
typeOf(results.record).is<Result<{ age: number; flag: boolean }, Failure>>();
typeOf(results.partitioned).is<{ oks: number[]; errs: Failure[] }>();
typeOf(results.mapped).is<Result<string, Failure>>();
typeOf(results.applied).is<Result<boolean, Failure>>();
typeOf(age.ok ? age.value : age.error).is<number | Failure>();
typeOf(age.isErr() ? age.error : age.value).is<number | Failure>();

typeOf(options.required).is<Result<string, "NoName">>();
typeOf(options.transposed).is<Option<Result<number, Failure>>>();
typeOf(options.tuple).is<Option<[string, number]>>();
typeOf(guarded.unwrapErr()).is<"a" | "b" | "c" | "d" | "e" | "f" | "g" | "h" | "i">();
typeOf(form.unwrapErr()).is<Invalid<Failure>>();
typeOf(validations.checked).is<Validation<string, "Blank">>();
typeOf(validations.parsed).is<Validation<string, string>>();

typeOf(plainError).is<{ _tag: "NotFound"; message: string; id: string }>();
typeOf(status("Busy")).is<string | number>();
typeOf(rest).is<(error: NotFound | Offline) => Offline | null>();

typeOf(ageOf("7")).is<Result<number, Failure | "TooLong">>();
typeOf(blocks.nothing).is<Result<void, Failure>>();
typeOf(blocks.async).is<Promise<Result<number, Failure>>>();
typeOf(blocks.promised).is<Promise<Result<Promise<number>, never>>>();
typeOf(blocks.generic([1])).is<Result<number, "Empty">>();
typeOf(blocks.option).is<Option<number>>();

typeOf(loadAll([])).is<Task<number, "NoUrls" | Offline | TimedOut>>();
typeOf(retried(size)).is<Task<number, Offline>>();
typeOf(built.failed).is<Task<never, "Failed">>();
typeOf(built.from).is<Task<number, Failure>>();
typeOf(combined.tuple).is<Task<[number, string, boolean], Offline>>();
typeOf(combined.settled).is<Task<{ size: Result<number, Offline>; age: Result<number, Failure> }>>();
typeOf(combined.validated).is<Task<{ size: number; name: string }, Invalid<Offline>>>();
typeOf(combined.raced).is<Task<number | string, Offline>>();
typeOf(combined.first).is<Task<number, (Offline | "Busy")[]>>();
typeOf(controlled.branches).is<Task<number | string, Offline | "Small">>();
typeOf(controlled.recovered).is<Task<number, Offline>>();
typeOf(controlled.scoped).is<Task<number, Failure | Offline>>();
typeOf(promised).is<Promise<Result<number, Offline>>>();
typeOf(running).is<Running<number, Offline>>();
typeOf(exit).is<Promise<Exit<number, Offline>>>();

typeOf(rows).is<Task<{ id: string }[], DbError>>();
typeOf(row).is<Task<Option<{ id: string }>, DbError | TooManyRows>>();
committed.tap((done) => typeOf(done.user.age).is<number>());
committed.catchTag("StepFailed", (failure) => {
  if (failure.step === "rows") typeOf(failure.error).is<"Locked">();
  else typeOf(failure.done.rows).is<{ id: string }[]>();
  return size;
});
