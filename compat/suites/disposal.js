import { assert } from "chai";
import { err, Result, Task, TaskGroup } from "tworail";
import { assertErr, logLater } from "./helpers.js";

const resource = (log) => ({ [Symbol.dispose]: () => log.push("disposed") });

export default {
  "using runs when a block leaves at an Err"() {
    const log = [];
    const result = Result.gen(function* () {
      using held = resource(log);
      yield* err("stop");
      log.push(held);
    });
    assertErr(result, "stop");
    assert.deepEqual(log, ["disposed"]);
  },

  async "await using ends before an async block gives its Err"() {
    const log = [];
    const result = await Result.gen(async function* () {
      await using held = { [Symbol.asyncDispose]: () => logLater(log, "disposed").run() };
      yield* err("stop");
      log.push(held);
    });
    assertErr(result, "stop");
    assert.deepEqual(log, ["disposed"]);
  },

  async "using runs when a Task block is cancelled"() {
    const log = [];
    const running = Task.gen(function* () {
      using held = resource(log);
      yield* Task.never();
      log.push(held);
    }).start();
    await running.cancel();
    assert.deepEqual(log, ["disposed"]);
  },

  async "await using cancels a started task and a TaskGroup, and waits for their cleanup"() {
    const log = [];
    {
      await using running = Task.never()
        .onCancel(() => logLater(log, "task"))
        .start();
      await using group = new TaskGroup();
      group.start(running.join().onCancel(() => logLater(log, "group")));
    }
    assert.deepEqual(log, ["group", "task"]);
  },
};
