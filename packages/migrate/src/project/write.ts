import {
  accessSync,
  chmodSync,
  constants,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { Refusal } from "../refusal.js";
import { encodingOf } from "./files.js";

export interface Change {
  readonly path: string;
  readonly before: string;
  readonly after: string;
}

const temporaryOf = (path: string): string => `${path}.tworail-migrate`;

/** Writes every file or none: each is written beside its original, and only then are they all moved in. */
export function writeAll(changes: readonly Change[]): void {
  const originals = new Map<string, Buffer>();
  const moved: [path: string, original: Buffer][] = [];
  // With a listener, a signal waits for this synchronous function instead of ending the process halfway.
  const hold = (): void => undefined;
  process.on("SIGINT", hold).on("SIGTERM", hold);
  try {
    for (const { path, before, after } of changes) {
      const original = readFileSync(path);
      const encoding = encodingOf(original);
      if (original.toString(encoding) !== before) throw new Error(`${path} was edited meanwhile`);
      accessSync(path, constants.W_OK);
      writeFileSync(temporaryOf(path), "", { flag: "wx" });
      originals.set(path, original);
      writeFileSync(temporaryOf(path), after, encoding);
      chmodSync(temporaryOf(path), statSync(path).mode);
    }
    for (const [path, original] of originals) {
      renameSync(temporaryOf(path), path);
      moved.push([path, original]);
    }
  } catch (error) {
    for (const path of originals.keys()) rmSync(temporaryOf(path), { force: true });
    for (const [path, original] of moved) writeFileSync(path, original);
    throw new Refusal(`Nothing was changed: ${error instanceof Error ? error.message : String(error)}.`);
  } finally {
    process.off("SIGINT", hold).off("SIGTERM", hold);
  }
}
