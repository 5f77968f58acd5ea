// Packs the library and tests the tarball. `node compat/run.js types runtimes` runs only those files of parts/.
import { execFileSync, spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { compat, root } from "./support/paths.js";

const known = readdirSync(join(compat, "parts")).map((file) => file.replace(".test.js", ""));
const parts = process.argv.length > 2 ? process.argv.slice(2) : known;
const unknown = parts.find((part) => !known.includes(part));
if (unknown !== undefined) {
  console.error(`compat/run.js: expected any of ${known.join(", ")}, got "${unknown}".`);
  process.exit(2);
}

const npm = (cwd, ...args) => execFileSync("npm", args, { cwd, stdio: ["ignore", 2, 2] });
const changedAt = (file) => statSync(join(compat, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;

npm(root, "run", "--silent", "setup");
if (changedAt("package-lock.json") > changedAt("node_modules/.package-lock.json")) {
  npm(compat, "ci", "--include=dev", "--no-audit", "--no-fund");
}

const scratch = mkdtempSync(join(tmpdir(), "tworail-pack-"));
try {
  npm(root, "pack", "--loglevel=error", "--pack-destination", scratch);
  const { status } = spawnSync(
    process.execPath,
    [
      "--test",
      "--test-reporter=spec",
      "--test-concurrency=2",
      ...parts.map((part) => join(compat, "parts", `${part}.test.js`)),
    ],
    { stdio: "inherit", env: { ...process.env, TWORAIL_TARBALL: join(scratch, readdirSync(scratch)[0]) } },
  );
  process.exitCode = status ?? 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
