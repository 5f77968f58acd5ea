import { isUtf8 } from "node:buffer";
import { spawnSync } from "node:child_process";
import { existsSync, lstatSync, readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";

const NEVER_SOURCE = /(^|\/)(node_modules|\.git|\.yarn)(\/|$)/;
const USUALLY_OUTPUT = /^(dist|coverage|\.(next|nuxt|output|svelte-kit|turbo|cache))$/;

export const isScript = (path: string): boolean => /\.[cm]?[jt]sx?$/.test(path);

/** The project's own files: what Git does not ignore or, outside Git, all but the usual output folders. */
export function listFiles(root: string): string[] {
  const git = spawnSync("git", ["ls-files", "-z", "--cached", "--others", "--exclude-standard"], {
    cwd: root,
    encoding: "utf8",
    maxBuffer: Infinity,
  });
  const names = git.status === 0 ? git.stdout.split("\0").filter((name) => name !== "") : [];
  if (names.length === 0) return walk(root);
  return [...new Set(names)]
    .filter((name) => !NEVER_SOURCE.test(name))
    .map((name) => posix.join(root, name))
    .filter((path) => existsSync(path) && lstatSync(path).isFile())
    .sort();
}

function walk(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = posix.join(folder, entry.name);
    if (entry.isFile()) return [path];
    const skipped = NEVER_SOURCE.test(entry.name) || USUALLY_OUTPUT.test(entry.name);
    return entry.isDirectory() && !skipped ? walk(path) : [];
  });
}

/** An encoding in which the bytes survive being read and written back. */
export function encodingOf(bytes: Buffer): BufferEncoding {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf16le";
  return isUtf8(bytes) ? "utf8" : "latin1";
}

/** Unlike the compiler's own reader, this keeps a byte order mark. */
export function readText(path: string): string {
  const bytes = readFileSync(path);
  return bytes.toString(encodingOf(bytes));
}

export const newlineOf = (text: string): string => (text.includes("\r\n") ? "\r\n" : "\n");

/** Of some files, those in the closest folder at or above `path`. */
export function closestTo(path: string, files: readonly string[]): string[] {
  const above = files.filter((file) => path.startsWith(`${posix.dirname(file)}/`));
  const depth = Math.max(...above.map((file) => posix.dirname(file).length));
  return above.filter((file) => posix.dirname(file).length === depth);
}
