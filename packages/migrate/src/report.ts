import { posix } from "node:path";
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import type { Plan } from "./plan.js";

const count = (n: number, noun: string): string => `${n} ${noun}${n === 1 ? "" : "s"}`;

/** A unified diff that `git apply` takes. */
export function diffOf({ root, changes }: Plan): string {
  const patches = changes.map(({ path, before, after }) => {
    const name = posix.relative(root, path);
    return createTwoFilesPatch(`a/${name}`, `b/${name}`, before, after, undefined, undefined, {
      context: 3,
      headerOptions: FILE_HEADERS_ONLY,
    });
  });
  return patches.map((patch) => `${patch}\n`).join("");
}

export function summaryOf({ root, changes, places, checked }: Plan, dryRun: boolean): string {
  const lines = places.map(({ path, line, reason }) => `${posix.relative(root, path)}:${line}: ${reason}`);
  if (lines.length > 0) lines.push("");
  const review = `${count(places.length, "place")} to review`;
  if (changes.length === 0) {
    lines.push(`Nothing to change${places.length > 0 ? `; ${review}` : ""}.`);
  } else {
    lines.push(`${dryRun ? "Would change" : "Changed"} ${count(changes.length, "file")}; ${review}.`);
    if (!checked) lines.push("The new code was not type-checked, as tworail is not installed.");
    if (!dryRun) {
      lines.push(
        "Next: install the dependencies, then run your formatter, type check and tests.",
        "Callers outside this folder must call .run() on each Task that they get from it.",
      );
    }
  }
  return `${lines.join("\n")}\n`;
}
