import { readFileSync } from "node:fs";
import ts from "typescript";
import { Edits } from "../edit/edits.js";
import { editList } from "../edit/lists.js";
import { readText } from "./files.js";
import type { Change } from "./write.js";

const SECTIONS = /^(dependencies|(dev|peer|optional)Dependencies|peerDependenciesMeta)$/;

export function ownVersion(): string {
  const text = readFileSync(new URL("../../package.json", import.meta.url), "utf8");
  // The package's own manifest always has a version.
  return (JSON.parse(text) as { version: string }).version;
}

const keyOf = ({ name }: ts.ObjectLiteralElement): string => (name && ts.isStringLiteral(name) ? name.text : "");

/** Puts tworail in neverthrow's place in a package.json, or beside it while that is still needed. */
export function changeManifest(path: string, keepsNeverthrow: boolean, importsTworail: boolean): Change {
  const before = readText(path);
  const file = ts.parseJsonText(path, before);
  const edits = new Edits(before);
  const top = file.statements[0]?.expression;
  const sections = (top && ts.isObjectLiteralExpression(top) ? [...top.properties] : []).flatMap((section) =>
    SECTIONS.test(keyOf(section)) &&
    ts.isPropertyAssignment(section) &&
    ts.isObjectLiteralExpression(section.initializer)
      ? [{ name: keyOf(section), entries: section.initializer.properties }]
      : [],
  );
  const listed = (name: string): boolean =>
    sections.some(({ entries }) => entries.some((entry) => keyOf(entry) === name));
  const dependency = `"tworail": "^${ownVersion()}"`;

  for (const { name, entries } of sections) {
    const old = entries.find((entry) => keyOf(entry) === "neverthrow");
    // A package of a workspace may have had neverthrow only through another package.
    const isFirstUse = name === "dependencies" && importsTworail && !listed("neverthrow");
    if (!old && !isFirstUse) continue;
    const entry = name.endsWith("Meta") ? old?.getText(file).replace("neverthrow", "tworail") : dependency;
    const added = listed("tworail") || entry === undefined ? [] : [entry];
    editList(edits, file, entries, old && !keepsNeverthrow ? [old] : [], added);
  }
  return { path, before, after: edits.apply().text };
}
