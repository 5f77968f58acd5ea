import { spawnSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, it, onTestFinished } from "vitest";

it("has declarations that compile, in both builds at once, where no test runner is installed", () => {
  const root = mkdtempSync(join(tmpdir(), "matchers-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const part of ["package.json", "dist"]) {
    cpSync(new URL(`../../${part}`, import.meta.url), join(root, "node_modules/tworail", part), {
      recursive: true,
    });
  }
  const files = ["esm.mts", "cjs.cts"];
  for (const file of files) writeFileSync(join(root, file), 'export { matchers } from "tworail/testing";');

  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  const flags = ["--noEmit", "--strict", "--module", "nodenext", "--lib", "es2022", "--skipDefaultLibCheck"];
  const run = spawnSync(process.execPath, [tsc, ...flags, ...files], { cwd: root, encoding: "utf8" });

  expect(run.status, run.stdout).toBe(0);
});
