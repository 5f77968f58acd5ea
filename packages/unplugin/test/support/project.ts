import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { onTestFinished } from "vitest";

export const PACKAGE = join(import.meta.dirname, "../..");
const ROOT = join(PACKAGE, "../..");

/** A folder with these files, in which the library, the plugin and tsx are installed. It lasts for one test. */
export function project(files: Record<string, string> = {}) {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), "unplugin-tworail-")));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  mkdirSync(join(folder, "node_modules"));
  const links = { tworail: ROOT, "unplugin-tworail": PACKAGE, tsx: join(ROOT, "node_modules/tsx") };
  for (const [name, target] of Object.entries(links))
    symlinkSync(target, join(folder, "node_modules", name), "junction");
  const all = { "package.json": '{ "type": "module" }', ...files };
  for (const [name, text] of Object.entries(all)) writeFileSync(join(folder, name), text);
  return folder;
}

export const runNode = (folder: string, args: string[], env: Record<string, string> = {}) =>
  promisify(execFile)(process.execPath, args, { cwd: folder, env: { ...process.env, ...env } });
