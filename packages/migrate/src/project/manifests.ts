import { posix } from "node:path";
import ts from "typescript";
import { Edits } from "../edit/edits.js";
import { editList } from "../edit/lists.js";
import { VERSION } from "../version.js";
import { closestTo, readText } from "./files.js";
import type { Change } from "./write.js";

const SECTIONS = /^(dependencies|(dev|peer|optional)Dependencies|peerDependenciesMeta)$/;

const keyOf = ({ name }: ts.ObjectLiteralElement): string =>
  name && ts.isStringLiteral(name) ? name.text : "";

export function packagesOnNeverthrow(manifests: readonly string[]): string[] {
  const texts = manifests.map(readText).filter((text) => text.includes('"neverthrow"'));
  return texts.map((text) => /"name"\s*:\s*"([^"]*)"/.exec(text)?.[1] ?? "");
}

/** The changes to package.json files. `stillOld` are the files that go on needing neverthrow. */
export function changeManifests(
  manifests: readonly string[],
  changes: readonly Change[],
  stillOld: readonly string[],
): Change[] {
  const importers = changes.filter(({ after }) => /["']tworail["']/.test(after));
  const users = new Set(importers.flatMap(({ path }) => closestTo(path, manifests)));
  return manifests
    .map((path) =>
      changeManifest(
        path,
        stillOld.some((file) => file.startsWith(`${posix.dirname(path)}/`)),
        users.has(path),
      ),
    )
    .filter(({ before, after }) => before !== after);
}

/** Puts tworail in neverthrow's place in a package.json, or beside it while that is still needed. */
function changeManifest(path: string, keepsNeverthrow: boolean, importsTworail: boolean): Change {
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
  const dependency = `"tworail": "^${VERSION}"`;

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
