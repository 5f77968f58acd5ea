import { assert } from "chai";
import { err, none, ok, Option, Result, some, Task } from "tworail";
import { assertErr, assertOk, rejectionOf } from "./helpers.js";

export default {
  "yield* unwraps an Ok, and leaves at an Err through finally but not catch"() {
    const log = [];
    const result = Result.gen(function* () {
      try {
        log.push(yield* ok(1));
        log.push(yield* err("stop"));
      } catch {
        log.push("catch");
      } finally {
        log.push("finally");
      }
    });
    assertErr(result, "stop");
    assert.deepEqual(log, [1, "finally"]);
  },

  "fn passes on its arguments and this, at every call"() {
    const account = {
      balance: 10,
      plus: Result.fn(function* (amount) {
        return ok(this.balance + (yield* amount));
      }),
    };
    assertOk(account.plus(ok(1)), 11);
    assertErr(account.plus(err("bad")), "bad");
    assertOk(account.plus(ok(2)), 12);
  },

  "a body may be frozen, bound or wrapped"() {
    const body = () =>
      function* () {
        return ok(yield* ok(1));
      };
    for (const variant of [Object.freeze(body()), body().bind(null), () => body()()]) {
      assertOk(Result.gen(variant), 1);
    }
  },

  "an Option block stops at None"() {
    const add = Option.fn(function* (a, b) {
      return some((yield* a) + (yield* b));
    });
    assert.strictEqual(add(some(1), some(2)).unwrap(), 3);
    assert.isTrue(add(some(1), none()).isNone());
  },

  async "an async body starts at once, and ends after its finally"() {
    const log = [];
    const pending = Result.gen(async function* () {
      try {
        log.push("start");
        log.push(yield* await Promise.resolve(ok(1)));
        log.push(yield* await Promise.resolve(err("stop")));
      } finally {
        await Task.sleep(1).run();
        log.push("finally");
      }
    });
    assert.deepEqual(log, ["start"]);
    assertErr(await pending, "stop");
    assert.deepEqual(log, ["start", 1, "finally"]);
  },

  "a promise payload stays a promise under yield* in a synchronous body"() {
    const promise = Promise.resolve(1);
    const result = Result.gen(function* () {
      return ok(yield* ok(promise));
    });
    assert.strictEqual(result.value, promise);
  },

  async "a promise payload stays a promise under yield* in an async body"() {
    const promise = Promise.resolve(1);
    const result = await Result.gen(async function* () {
      return ok(yield* ok(promise));
    });
    assert.strictEqual(result.value, promise);
  },

  async "a promise payload stays a promise under yield* on a Task"() {
    const promise = Promise.resolve(1);
    const result = await Task.gen(function* () {
      return ok(yield* Task.ok(promise));
    }).run();
    assert.strictEqual(result.value, promise);
  },

  async "a Task block is cold and reusable, and takes Results and Tasks"() {
    let runs = 0;
    const task = Task.gen(function* () {
      const a = yield* ok(++runs);
      const b = yield* Task.try(() => Promise.resolve(10));
      return Task.ok(a + b);
    });
    assert.strictEqual(runs, 0);
    assertOk(await task.run(), 11);
    assertOk(await task.run(), 12);
  },

  async "catch in a Task block sees a defect, and never an Err"() {
    const caught = [];
    const attempt = Task.fn(function* (task) {
      try {
        yield* task;
      } catch (cause) {
        caught.push(cause);
      }
    });
    assertOk(await attempt(Task.err("defect").orThrow()).run(), undefined);
    assertErr(await attempt(Task.err("expected")).run(), "expected");
    assert.deepEqual(caught, ["defect"]);
  },

  async "a bare return value and an async Task body are misuse"() {
    const bare = function* () {
      return yield* ok(1);
    };
    assert.throws(() => Result.gen(bare), TypeError, "Result.gen");
    const start = async () =>
      Task.gen(async function* () {
        yield* ok(1);
      }).run();
    assert.match(String(await rejectionOf(start())), /^TypeError: Task\.gen.*async/);
  },

  async "deep recursion uses constant stack"() {
    const depth = Task.fn(function* (n) {
      return ok(n === 0 ? 0 : 1 + (yield* depth(n - 1)));
    });
    assertOk(await depth(100_000).run(), 100_000);
  },
};
