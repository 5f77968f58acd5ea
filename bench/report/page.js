import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../install.js";
import { formatMarkdown } from "./markdown.js";

const PAGES = { summary: "docs/performance.md", other: "docs/benchmark-results.md" };

export const CHARTED_RUNTIME = "node20";
export const CHART_LINK =
  "![Time per operation for each library on the eight main workloads](performance.svg)\n\n";

export const writeChart = (svg) => writeFileSync(join(ROOT, "docs/performance.svg"), svg);

/** Replaces what stands between a section's two markers, and leaves the rest of the page as it is. */
export async function writeSection(name, markdown) {
  const [opening, closing] = [`<!-- bench:${name} -->`, `<!-- /bench:${name} -->`];
  const path = join(ROOT, PAGES[name] ?? PAGES.other);
  const page = readFileSync(path, "utf8");
  const [start, end] = [page.indexOf(opening), page.indexOf(closing)];
  if (start < 0 || end < start)
    throw new Error(`${path}: expected ${opening} and then ${closing}. Put them back.`);
  const section = await formatMarkdown(markdown);
  writeFileSync(path, `${page.slice(0, start)}${opening}\n\n${section}\n${page.slice(end)}`);
}
