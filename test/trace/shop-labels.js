// What shop.js should report, for the tests here and for those of the packed tarball.
import { readFileSync } from "node:fs";

const source = readFileSync(new URL("shop.js", import.meta.url), "utf8").split("\n");

export const labelOfLine = (line) => / \/\/ @(\w+)$/.exec(source[line - 1] ?? "")?.[1];

/** The labels of the lines of shop.js that each text lists. `lineAt` undoes a bundler's work. */
export function labelsOf(texts, lineAt = (line) => line) {
  const labels = (text) =>
    Array.from(text.matchAll(/shop\.\w+:(\d+):(\d+)/g), ([, line, column]) => lineAt(+line, +column))
      .map(labelOfLine)
      .filter(Boolean)
      .join(" ");
  return Object.fromEntries(Object.entries(texts).map(([how, text]) => [how, labels(text)]));
}

/** Only V8 finds the `async` functions that await a run. */
export const expectedLabels = (awaiting = " handler serve") => ({
  defect: `throw line order${awaiting}`,
  err: `err line order${awaiting}`,
  step: `step line order${awaiting}`,
  timeout: `timeout line order${awaiting}`,
  "at once, defect": "throw line order handler serve",
  "at once, err": "err line order handler serve",
  dump: "order line sleep",
});
