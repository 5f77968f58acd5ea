import { assert } from "chai";
import { ok, Semaphore, Task, TaskGroup } from "tworail";
import { assertErr, assertOk, logLater, rejectionOf } from "./helpers.js";

export default {
  async "a signal that is already aborted starts nothing"() {
    let started = false;
    const run = Task.try(() => (started = true)).run({ signal: AbortSignal.abort("early") });
    assert.strictEqual(await rejectionOf(run), "early");
    assert.isFalse(started);
  },

  async "the default reason is an AbortError, and nothing recovers from it"() {
    const { kind, reason } = await Task.never().catchThrown().orElse(ok).start().cancel();
    assert.deepEqual([kind, reason.name], ["cancelled", "AbortError"]);
  },

  async "a step that took its signal sees it abort, and is waited for"() {
    const log = [];
    const running = Task.try(async ({ signal }) => {
      await new Promise((resolve) => signal.addEventListener("abort", resolve));
      await logLater(log, signal.reason).run();
    }).start();
    assert.deepEqual(await running.cancel("stop"), { kind: "cancelled", reason: "stop" });
    assert.deepEqual(log, ["stop"]);
  },

  async "a step that did not is left behind, and its late rejection is not unhandled"() {
    let reject;
    const running = Task.try(() => new Promise((_, rejectStep) => (reject = rejectStep))).start();
    assert.strictEqual((await running.cancel()).kind, "cancelled");
    reject(new Error("late"));
  },

  async "the first Err cancels its siblings, waits for their cleanup and starts no more"() {
    const log = [];
    const members = [
      Task.never().onCancel(() => logLater(log, "cleaned")),
      Task.sleep(1).and(Task.err("boom")),
      Task.try(() => log.push("started")),
    ];
    assertErr(await Task.all(members, { concurrency: 2 }).run(), "boom");
    assert.deepEqual(log, ["cleaned"]);
  },

  async "shielded work runs to its end"() {
    const log = [];
    const exit = await logLater(log, "shielded").shield().and(logLater(log, "next")).start().cancel();
    assert.deepEqual([exit.kind, log], ["cancelled", ["shielded"]]);
  },

  async "one signal cancels many runs"() {
    const controller = new AbortController();
    const runs = Array.from({ length: 50 }, () =>
      rejectionOf(Task.never().run({ signal: controller.signal })),
    );
    controller.abort("all");
    assert.deepEqual(await Promise.all(runs), Array(50).fill("all"));
  },

  async "a cancelled waiter takes no permit"() {
    const semaphore = new Semaphore(1);
    const holder = semaphore.guard(Task.never()).start();
    await semaphore.guard(Task.never()).start().cancel();
    await holder.cancel();
    assertOk(await semaphore.guard(Task.ok("free")).run(), "free");
  },

  async "a TaskGroup cancels all that runs in it, and stays usable"() {
    const log = [];
    const group = new TaskGroup();
    group.start(Task.never().onCancel(() => logLater(log, "cleaned")));
    await group.cancel();
    assert.deepEqual([group.size, log], [0, ["cleaned"]]);
    assertOk(await group.run(Task.ok(1)), 1);
  },

  async "fromEvent gives the next event of an EventTarget"() {
    const target = new EventTarget();
    const pending = Task.fromEvent(target, "ping").run();
    const event = new Event("ping");
    target.dispatchEvent(event);
    assert.strictEqual((await pending).value, event);
  },
};
