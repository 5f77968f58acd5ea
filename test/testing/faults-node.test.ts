import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";

it("works under node:test, across the two builds, with timers that were mocked before the import", () => {
  const file = fileURLToPath(new URL("faults.node.js", import.meta.url));
  const run = spawnSync(process.execPath, ["--test-reporter=tap", file], {
    encoding: "utf8",
    timeout: 60_000,
  });

  expect(run.status, run.stdout + run.stderr).toBe(0);
  expect(run.stdout).toContain("# pass 6");
});
