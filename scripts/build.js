// Compiles src/ twice, file by file, so that bundlers can drop whole modules from either build.
import { execFile } from "node:child_process";
import { rm, writeFile } from "node:fs/promises";
import { createRequire } from "node:module";
import { promisify } from "node:util";
import { nameNamespaces } from "./name-namespaces.js";

const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
const compile = (...flags) =>
  promisify(execFile)(process.execPath, [tsc, "-p", "tsconfig.build.json", ...flags]);

await rm("dist", { recursive: true, force: true });
const builds = await Promise.allSettled([
  compile(),
  compile("--noCheck", "--module", "commonjs", "--moduleResolution", "bundler", "--outDir", "dist/cjs"),
]);
await writeFile("dist/cjs/package.json", '{ "type": "commonjs", "sideEffects": false }\n');

const failed = builds.find((build) => build.status === "rejected");
if (failed) {
  console.error(failed.reason.stdout || failed.reason);
  process.exitCode = 1;
} else {
  await Promise.all(["dist/esm/index.d.ts", "dist/cjs/index.d.ts"].map(nameNamespaces));
  await writeFile("dist/.built", "");
}
