import { ok, Result, Task, TaskGroup } from "tworail";
import { typeOf } from "../same.js";

declare const lock: Disposable & { id: number };

export const used = Task.use(ok(lock)).map(({ id }) => id);

export const block = Result.gen(async function* () {
  using held = lock;
  await using group = new TaskGroup();
  await using running = group.start(Task.ok(held.id));
  return ok(yield* await running.join().run());
});

typeOf(used).is<Task<number>>();
typeOf(block).is<Promise<Result<number, never>>>();
// @ts-expect-error -- a value that cannot dispose of itself needs a release function
Task.use(ok({ id: 1 }));
