// Installs each of packages/ that needs it, and runs the npm script that is named, if any, in all of them.
import { execSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";

const [script] = process.argv.slice(2);

for (const name of readdirSync("packages")) {
  const cwd = join("packages", name);
  const npm = (command) => execSync(`npm ${command}`, { cwd, stdio: "inherit" });
  if (!existsSync(join(cwd, "node_modules/.package-lock.json"))) npm("ci --include=dev --no-audit --no-fund");
  if (script) npm(`run ${script}`);
}
