import { err, matchTag, ok, Result, some, TaggedError, Task } from "tworail";
import { steps } from "./entry-points.js";
import { NotFound, type Offline } from "./errors.js";
import { size } from "./tasks.js";
import { age } from "./values.js";

declare function take<T>(value: T): T;
declare const failure: NotFound | Offline;

const returnsBareValue = function* () {
  return yield* age;
};
const yieldsTask = function* () {
  yield* size;
};
const yieldsOption = function* () {
  yield* some(1).filter(Boolean);
};
const isAsync = async function* () {
  yield* await Promise.resolve(age);
};

// @ts-expect-error -- the value is there only after narrowing
take(age.value);
// @ts-expect-error -- an error cannot be dropped from the union
take<Result<number, NotFound>>(age);
// @ts-expect-error -- nor from a Task's
take<Task<number>>(size);
// @ts-expect-error -- a Task is not a promise
take<PromiseLike<unknown>>(size);
// @ts-expect-error -- andThen continues with a Result
age.andThen((n) => n + 1);
// @ts-expect-error -- no error has this tag
age.catchTag("Offline", () => ok(0));
// @ts-expect-error -- Offline has no handler
matchTag(failure, { NotFound: () => 404 });

// @ts-expect-error -- a field is missing
take(new NotFound());
// @ts-expect-error -- `name` is not free for a field
export class Named extends TaggedError("Named")<{ name: string }> {}

// @ts-expect-error -- a body returns a Result
void Result.gen(returnsBareValue);
// @ts-expect-error -- a Task's body too
Task.gen(returnsBareValue);
// @ts-expect-error -- a Task needs Task.gen
void Result.gen(yieldsTask);
// @ts-expect-error -- an Option needs okOr
void Result.gen(yieldsOption);
// @ts-expect-error -- a Task's body is not async
Task.gen(isAsync);

// @ts-expect-error -- a promise has already started
Task.all([Promise.resolve(ok(1))]);
// @ts-expect-error -- a cleanup cannot fail
Task.defer(() => size);
// @ts-expect-error -- `times` is required
size.retry({ delay: 1 });
// @ts-expect-error -- a step's name is taken
steps.step("rows", () => err("again"));
