// Over a type parameter the helper types stay unresolved, so the declarations have to name them.
import { matchTag, ok, Option, Result, Task, Validation } from "tworail";
import { multi, transaction } from "tworail/db";

export const plain = <T, E>(result: Result<T, E>) => result.toJSON();
export const wrapped = <T>(value: T) => Result.wrap(value);
export const revived = <T, E>(result: Result<T, E>) => Result.from({ data: result, error: null });
export const all = <C extends Result<number, "Bad">[]>(results: C) => Result.all(results);
export const allSome = <C extends Option<number>[]>(options: C) => Option.all(options);
export const settled = <C extends Task<number, "Bad">[]>(tasks: C) => Task.allSettled(tasks);
export const validated = <T, E>(result: Result<T, E>) => Validation.all({ result });
export const handled = <T, E>(task: Task<T, E | "Busy">) => task.timeout(1).orElse((error) => ok(error));
export const tagged = <E>(error: E) => matchTag(error, { _: (other) => other });
export const block = <T, E>(result: Result<T, E>) =>
  Result.gen(function* () {
    yield* result;
    return result;
  });
export const retried = Task.fn(function* <T, E>(task: Task<T, E>) {
  return ok(yield* task.retry({ times: 1 }));
});
export const stepped = <T, E, Db extends { transaction(): unknown }>(db: Db, task: Task<T, E>) =>
  [multi(db).step("only", () => task), transaction(db, (tx) => ok(tx))] as const;
