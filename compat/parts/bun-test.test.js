// Bun gives its own `expect` to a file that imports "vitest", so it runs the very tests that Vitest and Jest do.
import assert from "node:assert/strict";
import { cp, readFile } from "node:fs/promises";
import { join } from "node:path";
import { it } from "node:test";
import { exec } from "../support/exec.js";
import { installed, root } from "../support/paths.js";
import { createProject } from "../support/project.js";

const project = await createProject();

for (const file of ["matchers.both.test.ts", "equality.both.test.ts"]) {
  it(`bun:test passes ${file}`, async () => {
    await cp(join(root, "test/testing", file), join(project, file));
    const flags = ["--no-install", "--reporter=junit", "--reporter-outfile=report.xml"];
    await exec(project, installed(".bin/bun"), ["test", ...flags, `./${file}`], { DO_NOT_TRACK: "1" });
    const report = await readFile(join(project, "report.xml"), "utf8");
    assert.match(report, /<testsuites [^>]*tests="[1-9]\d*"[^>]* failures="0" skipped="0"/);
  });
}
