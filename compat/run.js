// Packs the library and tests the tarball. `node compat/run.js types runtimes` runs only those files of parts/.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { compat, installed, root } from "./support/paths.js";

const known = readdirSync(join(compat, "parts")).map((file) => file.replace(".test.js", ""));
const parts = process.argv.length > 2 ? process.argv.slice(2) : known;
const unknown = parts.find((part) => !known.includes(part));
if (unknown !== undefined) {
  console.error(`compat/run.js: expected any of ${known.join(", ")}, got "${unknown}".`);
  process.exit(2);
}

const npm = (cwd, ...args) => execFileSync("npm", args, { cwd, stdio: ["ignore", 2, 2] });

npm(root, "run", "--silent", "setup");

const lock = readFileSync(join(compat, "package-lock.json"), "utf8");
const installedLock = installed(".installed-lock.json");
if (!existsSync(installedLock) || readFileSync(installedLock, "utf8") !== lock) {
  npm(compat, "ci", "--include=dev", "--no-audit", "--no-fund");
  writeFileSync(installedLock, lock);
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
