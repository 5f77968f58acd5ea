import { readdirSync } from "node:fs";
import type { Tokens } from "marked";
import ts from "typescript";
import { expect, it } from "vitest";
import { tokensOf } from "../docs/support/markdown.ts";
import { read } from "../docs/support/sources.ts";
import { nodesOf, parse } from "../docs/support/syntax.ts";

const rows = tokensOf<Tokens.Table>(read("docs/coming-from.md"), "table")
  .flatMap((table) => table.rows)
  .map(([idea, , ours]) => ({ idea: idea?.text ?? "", ours: ours?.text ?? "" }));

/** The name and source of each plain `it` in this folder. A skipped one does not count. */
const tests = readdirSync(new URL(".", import.meta.url))
  .filter((name) => name.endsWith(".test.ts") && name !== "page.test.ts")
  .flatMap((name) => nodesOf(parse(read(`test/lineage/${name}`))))
  .filter(ts.isCallExpression)
  .filter((call) => call.expression.getText() === "it")
  .map(({ arguments: [name, body] }) => ({
    name: name?.getText().slice(1, -1),
    source: body?.getText() ?? "",
  }));

/** The page's stand-ins for a user's own values. */
const PLACEHOLDER = /^(.|ms|error|input|other|tasks|Atomics)$/;

it("the page has one row for each test, and one test for each row", () => {
  expect(rows.length).toBeGreaterThan(0);
  expect(tests.map(({ name }) => name).sort()).toEqual(rows.map(({ idea }) => idea).sort());
});

it.each(rows)("the test of $idea uses every name that its row recommends", ({ idea, ours }) => {
  const used = new Set(tests.find(({ name }) => name === idea)?.source.match(/\w+/g));
  const code = tokensOf<Tokens.Codespan>(ours.replace(/\[.*?\]\(.*?\)/g, ""), "codespan").map(
    ({ raw }) => raw,
  );
  const names = code.join(" ").match(/\w+/g) ?? [];
  expect(names).not.toEqual([]);
  expect(names.filter((name) => !PLACEHOLDER.test(name) && !used.has(name))).toEqual([]);
});
