import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { type Fence, fencesOf } from "./markdown.ts";
import { commentsOf, parse } from "./syntax.ts";

export const root = fileURLToPath(new URL("../../..", import.meta.url));

export interface Example extends Fence {
  readonly file: string;
}

/** Blocks in any other language count as examples, so a missing or mistyped label cannot hide one. */
const NOT_CODE = new Set("bash console diff json jsonc jsonl mermaid sh sql text yaml".split(" "));

export const read = (file: string): string => readFileSync(join(root, file), "utf8").replaceAll("\r\n", "\n");

const list = (folder: string, recursive = false): string[] =>
  existsSync(join(root, folder))
    ? readdirSync(join(root, folder), { recursive, encoding: "utf8" }).map((name) => join(folder, name))
    : [];

export const markdownFiles = (): string[] =>
  [
    ...list("."),
    ...list("docs", true),
    ...list("examples").map((folder) => join(folder, "README.md")),
  ].filter((file) => file.endsWith(".md") && existsSync(join(root, file)));

export const sourceFiles = (): string[] => list("src", true).filter((file) => file.endsWith(".ts"));

/** The Markdown of each TSDoc comment, with the number of lines above it. */
function docComments(text: string): { markdown: string; above: number }[] {
  const source = parse(text);
  return commentsOf(source)
    .filter((comment) => comment.text.startsWith("/**"))
    .map((comment) => ({
      markdown: comment.text.slice(3, -2).replace(/^[ \t]*\* ?/gm, ""),
      above: ts.getLineAndCharacterOfPosition(source, comment.pos).line,
    }));
}

/** The examples in the text of a Markdown file, or in the TSDoc of a TypeScript file. */
export function examplesOf(file: string, text: string): Example[] {
  const parts = file.endsWith(".md") ? [{ markdown: text, above: 0 }] : docComments(text);
  return parts.flatMap(({ markdown, above }) =>
    fencesOf(markdown)
      .filter((fence) => !NOT_CODE.has(fence.language))
      .map((fence) => ({ ...fence, file, line: fence.line + above })),
  );
}
