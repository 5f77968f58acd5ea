import { assert } from "chai";
import { err, ok, RateLimit, Task, TimedOut } from "tworail";
import { assertOk, logLater } from "./helpers.js";

const HOUR = 3_600_000;

export default {
  async "a race ends with the shorter sleep, and leaves no timer to keep the process alive"() {
    const race = Task.race([Task.sleep(HOUR).and(ok("long")), Task.sleep(1).and(ok("short"))]);
    assertOk(await race.timeout(HOUR).run(), "short");
  },

  async "a timeout cancels the work, then fails with TimedOut"() {
    const log = [];
    const { error } = await Task.never()
      .onCancel(() => logLater(log, "cleaned"))
      .timeout(5)
      .run();
    assert.instanceOf(error, TimedOut);
    assert.deepEqual([error.ms, log], [5, ["cleaned"]]);
  },

  async "a sleep past 2³¹ ms, or without end, does not fire at once"() {
    const race = Task.race([Task.sleep(2 ** 31), Task.sleep(Infinity), Task.sleep(20).and(ok("short"))]);
    assertOk(await race.run(), "short");
  },

  async "retry waits between attempts, and gives the first Ok"() {
    const asked = [];
    let attempts = 0;
    const flaky = Task.from(() => (++attempts < 3 ? err(`try ${attempts}`) : ok(attempts)));
    assertOk(await flaky.retry({ times: 5, delay: (n, error) => asked.push([n, error]) }).run(), 3);
    assert.deepEqual(asked, [
      [1, "try 1"],
      [2, "try 2"],
    ]);
  },

  async "a timeout ends a retry that has no delay"() {
    const { error } = await Task.err("again").retry({ times: Number.MAX_SAFE_INTEGER }).timeout(10).run();
    assert.instanceOf(error, TimedOut);
  },

  async "yieldNow lets a timer run"() {
    let fired = false;
    setTimeout(() => (fired = true), 1);
    const spin = Task.gen(function* () {
      while (!fired) yield* Task.yieldNow();
    });
    assertOk(await spin.run(), undefined);
  },

  async "a RateLimit holds back the starts past its limit"() {
    const limit = new RateLimit({ limit: 2, per: HOUR });
    const started = [];
    const all = Task.traverse([1, 2, 3], (n) => limit.guard(Task.try(() => started.push(n))));
    assert.instanceOf((await all.timeout(20).run()).error, TimedOut);
    assert.deepEqual(started, [1, 2]);
  },

  async "a RateLimit lets a waiter start when the window has passed"() {
    const limit = new RateLimit({ limit: 1, per: 5 });
    assertOk(await Task.traverse([1, 2, 3], (n) => limit.guard(ok(n))).run(), [1, 2, 3]);
  },

  async "traverse keeps to its concurrency, and to input order"() {
    let running = 0;
    let most = 0;
    const visit = Task.fn(function* (ms) {
      most = Math.max(most, ++running);
      yield* Task.sleep(ms);
      running--;
      return ok(ms);
    });
    assertOk(await Task.traverse([9, 1, 5, 2], visit, { concurrency: 2 }).run(), [9, 1, 5, 2]);
    assert.strictEqual(most, 2);
  },
};
