import { ok, Semaphore, Task } from "tworail";
import { describe, expect, it } from "vitest";
import { cancelledExit, crash, errExit, okExit, STOP, thrownExit } from "../support.ts";

// Deep enough to overflow the stack of a runtime that recurses. A million is tried in ../scale.
const DEPTH = 20_000;
type Work = Task<unknown, unknown>;

describe.each<[string, (inner: Work) => Work]>([
  ["chained steps", (inner) => inner.andThen((value) => ok(value))],
  [
    "blocks",
    Task.fn(function* (inner: Work) {
      return ok(yield* inner);
    }),
  ],
  ["groups", (inner) => Task.race([inner])],
  [
    "retries with a cleanup each",
    (inner) =>
      Task.defer(() => undefined)
        .and(inner)
        .retry({ times: 0 }),
  ],
  ["forks", (inner) => inner.fork().andThen((child) => child.join())],
])("deeply nested %s use constant stack", { timeout: 60_000 }, (_name, wrap) => {
  function nest(core: Work) {
    for (let level = 0; level < DEPTH; level++) core = wrap(core);
    return core.start();
  }

  it("when they succeed, fail, throw and are cancelled", async () => {
    expect(await nest(Task.ok(1)).exit).toEqual(okExit(1));
    expect(await nest(Task.err("bad")).exit).toEqual(errExit("bad"));
    expect(await nest(crash()).exit).toEqual(thrownExit());
    expect(await nest(Task.never()).cancel(STOP)).toEqual(cancelledExit());
  });
});

describe("a wide group uses constant stack", { timeout: 60_000 }, () => {
  const many = (task: Work) => Array<Work>(DEPTH).fill(task);

  it("when its members end at once, queue for a permit, or are cancelled", async () => {
    expect((await Task.all(many(Task.ok()), { concurrency: 1 }).run()).unwrap()).toHaveLength(DEPTH);
    const lock = new Semaphore(1);
    const queued = Task.all([lock.guard(Task.try(async () => 1)), ...many(lock.guard(ok()))]);
    expect((await queued.run()).unwrap()).toHaveLength(DEPTH + 1);
    expect(
      await Task.all(many(lock.guard(Task.never())))
        .start()
        .cancel(STOP),
    ).toEqual(cancelledExit());
  });
});
