// Every check here must be reported as failed, which shows that a runtime can fail the run.
import { assert } from "chai";
import { ok, Task } from "tworail";

export default {
  "a wrong assertion"() {
    assert.strictEqual(ok(1).unwrap(), 2);
  },

  async "a wrong assertion in a callback, after a timer"() {
    await Task.sleep(1)
      .map(() => assert.strictEqual(3, 4))
      .run();
  },

  "an unhandled rejection"() {
    Task.err(new Error("nobody handles this")).orThrow().start();
  },
};
