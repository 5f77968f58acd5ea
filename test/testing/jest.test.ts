import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";

it("passes every *.both.test.ts file under Jest as well", () => {
  const jest = createRequire(import.meta.url).resolve("jest/bin/jest");
  const config = fileURLToPath(new URL("jest/config.json", import.meta.url));
  const files = readdirSync(new URL(".", import.meta.url)).filter((name) => name.endsWith(".both.test.ts"));

  const run = spawnSync(process.execPath, [jest, "--config", config, "--runInBand", "--json"], {
    encoding: "utf8",
  });

  expect(run.status, run.stderr).toBe(0);
  expect(JSON.parse(run.stdout)).toMatchObject({ numPassedTestSuites: files.length, numPendingTests: 0 });
});
