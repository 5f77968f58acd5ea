import { mkdir } from "node:fs/promises";
import { join } from "node:path";
import { exec, node } from "./exec.js";
import { root } from "./paths.js";
import { lend } from "./project.js";

/** The commit of each earlier release, and the behaviour suites that it had. */
export const RELEASES = {
  "0.1.0": {
    commit: "8fb978a",
    suites: ["values", "blocks", "cancellation", "timers", "cleanup", "disposal"],
  },
};

/** Checks a release out of the history into a new folder of `parent`, builds it, and gives that folder. */
export async function buildRelease(parent, commit) {
  const folder = join(parent, `release-${commit}`);
  await mkdir(folder);
  await exec(root, "git", ["archive", "--output", `${folder}.tar`, commit]);
  await exec(folder, "tar", ["-xf", `${folder}.tar`]);
  await lend(folder, [
    "typescript",
    "@types/node",
    "@typescript-eslint/utils",
    "eslint",
    "vitest",
    "@jest/globals",
    "expect",
  ]);
  await node(folder, "scripts/build.js");
  return folder;
}
