import { assert } from "chai";
import { err, ok, Task } from "tworail";
import { assertErr, assertOk, logLater, rejectionOf } from "./helpers.js";

export default {
  async "cleanups run in reverse order, and are given the exit"() {
    const log = [];
    const result = await Task.gen(function* () {
      yield* Task.use(ok("file"), (name, exit) => log.push([name, exit.kind]));
      yield* Task.defer((exit) => logLater(log, ["deferred", exit.kind]));
      yield* err("stop");
    }).run();
    assertErr(result, "stop");
    assert.deepEqual(log, [
      ["deferred", "err"],
      ["file", "err"],
    ]);
  },

  async "a value is released when the cancellation lands while it is being acquired"() {
    const log = [];
    const acquire = logLater(log, "acquired");
    await Task.use(acquire, () => log.push("released"))
      .and(logLater(log, "used"))
      .start()
      .cancel();
    assert.deepEqual(log, ["acquired", "released"]);
  },

  async "use falls back on Symbol.asyncDispose, then on Symbol.dispose"() {
    const log = [];
    const first = Task.use(ok({ [Symbol.dispose]: () => log.push("sync") }));
    const second = Task.use(ok({ [Symbol.asyncDispose]: () => logLater(log, "async").run() }));
    await first.and(second).run();
    assert.deepEqual(log, ["async", "sync"]);
  },

  async "a yield* in finally runs to its end when the block is cancelled"() {
    const log = [];
    const running = Task.gen(function* () {
      try {
        yield* Task.never();
      } finally {
        yield* logLater(log, "finally");
      }
    }).start();
    assert.deepEqual([(await running.cancel()).kind, log], ["cancelled", ["finally"]]);
  },

  async "a forked child ends before the cleanups of its scope"() {
    const log = [];
    const result = await Task.gen(function* () {
      yield* Task.never()
        .onCancel(() => logLater(log, "child"))
        .fork();
      yield* Task.defer(() => log.push("cleanup"));
      return ok("done");
    }).run();
    assertOk(result, "done");
    assert.deepEqual(log, ["child", "cleanup"]);
  },

  async "a defect in cleanup joins the Err in one AggregateError"() {
    const defect = new Error("cleanup failed");
    const task = Task.err("first").finally(() => Promise.reject(defect));
    const cause = await rejectionOf(task.run());
    assert.instanceOf(cause, AggregateError);
    assert.deepEqual(cause.errors, ["first", defect]);
  },

  async "an async source is closed when the group ends early"() {
    const log = [];
    async function* count() {
      try {
        for (let n = 1; ; n++) yield n;
      } finally {
        await logLater(log, "closed").run();
      }
    }
    assertErr(await Task.forEach(count(), (n) => (n < 3 ? ok() : err(n))).run(), 3);
    assert.deepEqual(log, ["closed"]);
  },
};
