// Earlier releases against today's package: their programs still work, and their Tasks meet ours in one process.
import assert from "node:assert/strict";
import { AsyncLocalStorage } from "node:async_hooks";
import { cp, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { describe, it } from "node:test";
import { pathToFileURL } from "node:url";
import { compilers } from "../support/compilers.js";
import { installed } from "../support/paths.js";
import { createProject, lend } from "../support/project.js";
import { buildRelease, RELEASES } from "../support/release.js";
import { assertPassed, launcher, reportIn } from "../support/reports.js";
import { runtimes } from "../support/runtimes.js";

const load = (folder) => import(pathToFileURL(join(folder, "dist/esm/index.js")).href);

const BUG = new Error("a bug");
const crash = () => {
  throw BUG;
};

function meeting(outer, inner) {
  const inBlock = (task) =>
    outer.Task.gen(function* () {
      return outer.ok(yield* task);
    });
  const slowly = (act) => inner.Task.sleep(5).tap(act);

  it("give their value, Err and defect in blocks, methods and groups", async () => {
    const one = inner.Task.sleep(1).and(inner.ok(1));
    const places = [
      inBlock,
      (task) => outer.Task.from(task),
      (task) => outer.Task.ok().andThen(() => task),
      (task) => outer.Task.race([task, outer.Task.never()]),
      (task) => new outer.Semaphore(1).guard(task),
    ];
    for (const place of places) {
      assert.deepEqual(await place(one).start().exit, { kind: "ok", value: 1 });
      assert.deepEqual(await place(inner.Task.err("bad")).start().exit, { kind: "err", error: "bad" });
      assert.deepEqual(await place(one.map(crash)).start().exit, { kind: "thrown", cause: BUG });
    }
    assert.equal((await new outer.TaskGroup().run(one)).value, 1);
  });

  it("are cancelled with the reason, and waited for", async () => {
    const log = [];
    const stoppable = inner.Task.never().onCancel((reason) => slowly(() => log.push(reason)));
    assert.deepEqual(await inBlock(stoppable).start().cancel("stop"), { kind: "cancelled", reason: "stop" });
    const { error } = await inBlock(stoppable).timeout(1).run();
    assert.equal(error._tag, "TimedOut");
    assert.deepEqual(log, ["stop", error]);
  });

  it("are a scope of their own", async () => {
    const log = [];
    const held = inner.Task.use(inner.ok("file"), (_, exit) => slowly(() => log.push(exit.kind)));
    await inBlock(outer.Task.from(held).tap(() => log.push("next"))).run();
    assert.deepEqual(log, ["ok", "next"]);
  });

  it("lose no defect of a cleanup, and list the reason once", async () => {
    const exit = await inBlock(inner.Task.never().finally(crash)).start().cancel("stop");
    assert.deepEqual(exit.cause.errors, ["stop", BUG]);
  });

  it("run inside a shield and as a cleanup", async () => {
    const log = [];
    const shielded = outer.Task.from(slowly(() => log.push("saved"))).shield();
    const task = shielded.finally(() => slowly(() => log.push("closed")));
    assert.equal((await task.start().cancel()).kind, "cancelled");
    assert.deepEqual(log, ["saved", "closed"]);
  });

  it("hold Tasks of the other release in turn, with the context", async () => {
    const storage = new AsyncLocalStorage();
    const seen = [];
    const core = outer.Task.never().finally(() => seen.push(storage.getStore()));
    const middle = inner.Task.gen(function* () {
      yield* core;
    });
    await storage.run("request", () => inBlock(middle).start()).cancel();
    assert.deepEqual(seen, ["request"]);
  });

  it("are not resumed by a trace", async () => {
    const log = [];
    const block = outer.Task.gen(function* () {
      yield* inner.Task.sleep(50);
      log.push("resumed");
    });
    assert.equal((await block.timeout(1).run()).error._tag, "TimedOut");
    assert.deepEqual(log, []);
  });
}

for (const [version, { commit, suites }] of Object.entries(RELEASES)) {
  const project = await createProject();
  const release = await buildRelease(project, commit);
  const [today, earlier] = await Promise.all([join(project, "node_modules/tworail"), release].map(load));

  describe(`Tasks of ${version} inside today's`, () => meeting(today, earlier));
  describe(`today's Tasks inside those of ${version}`, () => meeting(earlier, today));

  describe(`programs written for ${version}`, () => {
    it("pass its behaviour suites", async () => {
      await cp(join(release, "compat/suites"), join(project, "suites"), { recursive: true });
      await cp(installed("chai"), join(project, "node_modules/chai"), { recursive: true });
      await writeFile(join(project, "launch.js"), launcher(suites));
      const newestNode = runtimes.find(({ name }) => name === "the newest Node");
      assertPassed(reportIn(await newestNode.run(project, "launch.js")));
    });

    it("compile, on every compiler", async () => {
      const consumer = join(project, "consumer");
      await cp(join(release, "compat/consumer"), consumer, { recursive: true });
      await lend(project, ["@types/node", "vitest", "@jest/globals", "expect", "eslint", "kysely"]);
      for (const compiler of compilers) {
        await compiler.compile(consumer, {
          compilerOptions: {
            target: "es2022",
            lib: ["es2022", "dom", "esnext.disposable"],
            module: "nodenext",
            types: ["node"],
            strict: true,
            declaration: true,
            skipLibCheck: true,
            rootDir: ".",
            outDir: "out",
          },
          include: ["*.ts", "needs/*.ts"],
        });
      }
    });
  });
}
