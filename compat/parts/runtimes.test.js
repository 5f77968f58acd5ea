import assert from "node:assert/strict";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { describe, it } from "node:test";
import { createSuiteProject } from "../support/project.js";
import { assertPassed, behaviour, launcher, reportIn } from "../support/reports.js";
import { node20, runtimes } from "../support/runtimes.js";

const project = await createSuiteProject();

async function reportOf(runtime, suites) {
  await writeFile(join(project, "launch.js"), launcher(suites));
  return reportIn(await runtime.run(project, "launch.js"));
}

for (const runtime of runtimes) {
  describe(runtime.name, () => {
    it("passes the behaviour suite", async (t) => {
      // Node 20 cannot parse `using`. It runs that suite down-levelled, in lowered.test.js.
      const report = await reportOf(runtime, runtime === node20 ? behaviour : [...behaviour, "disposal"]);
      t.diagnostic(`version ${await runtime.version()}, ${report.length} checks`);
      assertPassed(report);
    });

    it("fails on a wrong assertion, at once or after a wait, and on an unhandled rejection", async () => {
      const report = await reportOf(runtime, ["failing"]);
      assert.throws(() => assertPassed(report), /1 to equal 2[^]+3 to equal 4[^]+nobody handles this/);
    });
  });
}
