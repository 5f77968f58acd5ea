import { rmSync } from "node:fs";
import { cp, mkdir, mkdtemp, realpath, symlink, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { exec } from "./exec.js";
import { compat, installed, root } from "./paths.js";

export const tarball = process.env.TWORAIL_TARBALL;
if (!tarball) throw new Error("There is no tarball to test. Run this through `npm run test:package`.");

// Outside the checkout, so that nothing resolves to the source or to a development dependency by accident.
const scratch = await realpath(await mkdtemp(join(tmpdir(), "tworail-projects-")));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

export async function writeJson(file, data) {
  await mkdir(dirname(file), { recursive: true });
  await writeFile(file, JSON.stringify(data));
}

/** Makes an empty project, runs `npm install source` in it, and gives its folder. */
export async function createProject(source = tarball) {
  const project = await mkdtemp(join(scratch, "project-"));
  await writeJson(join(project, "package.json"), { name: "consumer", private: true, type: "module" });
  await exec(project, "npm", ["install", "--no-audit", "--no-fund", "--prefer-offline", source]);
  return project;
}

/** A project that also holds the behaviour suites and their assertion library. */
export async function createSuiteProject() {
  const project = await createProject();
  await cp(join(compat, "suites"), join(project, "suites"), { recursive: true });
  await cp(installed("chai"), join(project, "node_modules/chai"), { recursive: true });
  return project;
}

/** Makes development dependencies of the checkout visible from `folder` and below. */
export async function lend(folder, names) {
  for (const name of names) {
    const link = join(folder, "node_modules", name);
    await mkdir(dirname(link), { recursive: true });
    await symlink(await realpath(join(root, "node_modules", name)), link, "dir");
  }
}
