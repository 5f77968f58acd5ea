import { it } from "node:test";
import { pathToFileURL } from "node:url";
import { exec } from "../support/exec.js";
import { peers } from "../support/exported-names.js";
import { assertLoads } from "../support/loading.js";
import { root } from "../support/paths.js";
import { createProject, lend } from "../support/project.js";

it("an install from a git URL builds the last commit, and every entry point loads", async () => {
  const commit = (await exec(root, "git", ["rev-parse", "HEAD"])).trim();
  const project = await createProject(`git+${pathToFileURL(root).href}#${commit}`);
  const lent = Object.values(peers);
  await lend(project, lent);
  await assertLoads(project, process.execPath, "import", lent);
  await assertLoads(project, process.execPath, "require", lent);
});
