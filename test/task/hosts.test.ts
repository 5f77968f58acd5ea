// The library in surroundings that differ from plain Node: proxies, polyfills, other realms and lowered bundles.
import { readFileSync } from "node:fs";
import { runInNewContext } from "node:vm";
import { transformSync as swc } from "@swc/core";
import polyfill from "abort-controller";
import { buildSync } from "esbuild";
import { createRequire } from "node:module";
import { ok, Task } from "tworail";
import { afterEach, describe, expect, it, vi } from "vitest";
import { reactive, ref } from "vue";
import { abortError, unhandledDuring } from "./support.ts";

const babel = createRequire(import.meta.url)("@babel/core") as {
  transformSync: (code: string, options: object) => { code: string };
};

afterEach(() => vi.unstubAllGlobals());

describe("behind Vue's proxy", () => {
  it("a Task runs, in every kind of node", async () => {
    const block = Task.fn(function* (n: number) {
      return ok(n + (yield* Task.try(async () => 1)));
    });
    const task = Task.all([block(1).retry({ times: 1 }).timeout(1_000), Task.ok(3).map(String)]);
    expect(await ref(task).value.run()).toEqual(ok([2, "3"]));
  });

  it("a Running is joined, and cancelled with its cleanup", async () => {
    const closed: string[] = [];
    const work = Task.defer((exit) => closed.push(exit.kind)).and(Task.never());
    const state = reactive({ done: Task.sleep(1).and(ok(1)).start(), endless: work.start() });
    expect(await state.done.join().run()).toEqual(ok(1));
    expect([await state.endless.cancel("stop"), closed]).toEqual([
      { kind: "cancelled", reason: "stop" },
      ["cancelled"],
    ]);
  });
});

it("cancels with React Native's AbortController, which has no reasons", async () => {
  vi.stubGlobal("AbortController", polyfill)
    .stubGlobal("AbortSignal", undefined)
    .stubGlobal("DOMException", undefined);
  const request = Task.try(
    ({ signal }) => new Promise((_, reject) => signal.addEventListener("abort", reject)),
  );
  const controller = new AbortController();
  const run = request.run({ signal: controller.signal });
  controller.abort();
  await expect(run).rejects.toEqual(abortError());
  expect(await Task.never().start().cancel()).toEqual({ kind: "cancelled", reason: abortError() });
  expect((await Task.race([request, Task.sleep(1)]).run()).ok).toBe(true);
  expect((await request.timeout(1).run()).unwrapErr()._tag).toBe("TimedOut");
});

it("keeps the early rejection of another realm's promise for the run", async () => {
  const rejected = () => runInNewContext("Promise.reject('down')") as Promise<never>;
  const exits: unknown[] = [];
  const unhandled = await unhandledDuring(async () => {
    const task = Task.from(rejected());
    await new Promise(setImmediate);
    exits.push(await task.start().exit);
  });
  expect([exits, unhandled]).toEqual([[{ kind: "thrown", cause: "down" }], []]);
});

const APP = `
  import { err, ok, Result, TaggedError, Task } from "tworail";
  class Busy extends TaggedError("Busy") {}
  const add = Result.fn(function* ({ a }) { return ok(a + (yield* ok(1))); });
  const log = [];
  const fail = Task.fn(function* () { yield* Task.defer((exit) => log.push(exit.kind)); yield* err(new Busy()); });
  Task.gen(function* () {
    const sums = yield* Task.traverse(new Set([1, 2]), (a) => Task.sleep(1).and(add({ a })));
    const busy = yield* fail().retry({ times: 1 }).result();
    const late = yield* Task.gen(function* () { yield* Task.never().fork(); yield* Task.never(); }).timeout(1).result();
    return ok([sums, Busy.is(busy.error), late.error.ms, log]);
  }).run().then(String, String).then(report);`;

const bundle = (contents: string) =>
  buildSync({ stdin: { contents, resolveDir: import.meta.dirname }, bundle: true, write: false })
    .outputFiles[0]?.text ?? "";

it.each<[string, (code: string) => string]>([
  ["as it is", (code) => code],
  ["lowered to ES5 by SWC", (code) => swc(code, { jsc: { target: "es5" } }).code],
  [
    "lowered to ES5 by Babel",
    (code) =>
      babel.transformSync(code, { compact: false, presets: [["@babel/preset-env", { targets: "ie 11" }]] })
        .code,
  ],
])("runs in a realm of its own, bundled with the app %s", async (_name, lower) => {
  const seen = await new Promise((report) => {
    runInNewContext(lower(bundle(APP)), { report, setTimeout, clearTimeout, AbortController });
  });
  expect(seen).toBe('Ok([[2, 3], true, 1, ["err", "err"]])');
});

it("names the package's version as its protocol, so that no two releases share fibers", () => {
  const { version } = JSON.parse(readFileSync("package.json", "utf8")) as { version: string };
  expect(Task.ok()).toHaveProperty("protocol", version);
});

it("runs a Task of a later release through its public methods", async () => {
  const log: unknown[] = [];
  const real = Task.use(ok("file"), (file) => log.push(file)).and(
    Task.never().onCancel((why) => log.push(why)),
  );
  const later = { [Symbol.for("tworail.kind")]: "Task", protocol: "9.0.0", start: () => real.start() };
  await Task.from(later as unknown as Task<never>)
    .start()
    .cancel("stop");
  expect(log).toEqual(["stop", "file"]);
});
