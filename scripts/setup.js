// Installs and builds what is missing or stale, so that `npm start` and `npm test` work in a fresh clone.
import { execSync } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
// Progress goes to stderr, which leaves stdout to the program that follows.
const run = (command) => execSync(command, { stdio: ["ignore", 2, 2] });

if (!existsSync("node_modules/.package-lock.json")) run("npm ci --include=dev --no-audit --no-fund");

const sources = readdirSync("src", { recursive: true }).map((file) => join("src", file));
if (sources.some((file) => changedAt(file) > changedAt("dist/.built"))) run("npm run --silent build");
run("node scripts/generate-prisma.js");
