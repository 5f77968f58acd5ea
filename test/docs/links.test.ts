import { basename } from "node:path";
import { expect, it } from "vitest";
import { brokenLinks } from "./support/links.ts";
import { markdownFiles, read } from "./support/sources.ts";

it.each(markdownFiles())("every relative link in %s resolves", (file) => {
  expect(brokenLinks(file, read(file))).toEqual([]);
});

it("the README links to every page of the manual", () => {
  const pages = markdownFiles().filter((file) => file.startsWith("docs"));
  expect(pages.filter((file) => !read("README.md").includes(`(docs/${basename(file)})`))).toEqual([]);
});

it("a link to a missing file or heading counts as broken", () => {
  const good = "[a](#using-taskfn) [b](../README.md#tworail) [c](../src) [d](https://example.com/#x)";
  const bad = "[e](#absent) [f](../README.md#absent) | [g](absent.md) ![h](absent.svg)";
  expect(brokenLinks("docs/page.md", `# Using \`Task.fn\`\n\n${good} ${bad}`)).toEqual([
    "#absent",
    "../README.md#absent",
    "absent.md",
    "absent.svg",
  ]);
});
