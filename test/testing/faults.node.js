// For `node --test`: see faults-node.test.ts.
import assert from "node:assert/strict";
import { createRequire } from "node:module";
import { mock, test } from "node:test";

mock.timers.enable();
const require = createRequire(import.meta.url);
const load = async (from) => ({
  ...(await from("tworail")),
  ...(await from("tworail/db")),
  ...(await from("tworail/testing")),
});
const builds = { ESM: await load((name) => import(name)), CommonJS: await load(require) };

for (const [tester, tested] of [
  ["ESM", "CommonJS"],
  ["CommonJS", "ESM"],
]) {
  const { injectFaults } = builds[tester];
  const { Task, query } = builds[tested];

  const saving = (guard) => () => {
    const stored = [];
    const store = async (key) => stored.push(await key);
    const task = Task.gen(function* save() {
      yield* Task.try(() => store("a"));
      yield* query(() => store("b")).tapErr(() => stored.pop());
    });
    return { task: guard(task), check: () => assert.notDeepEqual(stored, ["a"]) };
  };

  test(`the ${tester} build finds a bug in a Task of the ${tested} build, and passes the repair`, async () => {
    await assert.rejects(
      injectFaults(saving((task) => task)),
      /just after Task.try[^]*at async save .*faults.node.js:\d+/,
    );
    assert.deepEqual(await injectFaults(saving((task) => task.shield())), { runs: 7 });
  });

  test(`the ${tester} build reports a hang, though nothing else keeps the process alive`, async () => {
    const setup = () => ({ task: Task.sleep(1), check: () => undefined });
    await assert.rejects(injectFaults(setup, { timeout: 20 }), /after 20 ms[^]*a sleep of 1 ms/);
  });

  test(`the ${tester} build leaves nothing to keep the process alive`, async () => {
    const setup = () => ({ task: Task.try(() => 1), check: () => undefined });
    assert.deepEqual(await injectFaults(setup, { timeout: Infinity }), { runs: 4 });
  });
}
