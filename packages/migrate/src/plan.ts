import { existsSync, realpathSync, statSync } from "node:fs";
import { checkUnit } from "./check.js";
import { type Draft, draftUnit, type Migration } from "./drafts.js";
import { lineAt, type Place, writeMarks } from "./edit/marks.js";
import { placesInComponents } from "./project/components.js";
import { readConfigs } from "./project/configs.js";
import { listFiles, readText } from "./project/files.js";
import { changeManifests, packagesOnNeverthrow } from "./project/manifests.js";
import { IMPORTS_NEVERTHROW } from "./project/reach.js";
import type { Change } from "./project/write.js";
import { Refusal } from "./refusal.js";

export interface Plan {
  readonly root: string;
  readonly changes: readonly Change[];
  readonly places: readonly Place[];
  /** Whether the new code was type-checked. */
  readonly checked: boolean;
}

/** Works out every change to a project, and writes nothing. */
export function planMigration(folder: string, progress: Migration["progress"]): Plan {
  if (!existsSync(folder) || !statSync(folder).isDirectory()) throw new Refusal(`${folder} is not a folder.`);
  const root = realpathSync(folder).replaceAll("\\", "/");
  const files = listFiles(root);
  const configs = readConfigs(root, files);
  const owned = new Set(configs.flatMap((config) => config.owned));
  const manifests = files.filter((path) => path.endsWith("/package.json"));
  const migration = {
    root,
    owned,
    packages: packagesOnNeverthrow(manifests),
    texts: new Map<string, string>(),
    progress,
  };

  const hasWork =
    migration.packages.length > 0 || [...owned].some((path) => readText(path).includes("neverthrow"));
  const units = hasWork ? configs.flatMap((config) => draftUnit(migration, config) ?? []) : [];
  const checked = migration.texts.size === 0 || units.every((unit) => checkUnit(migration, unit));

  const drafts = units.flatMap((unit) => unit.drafts);
  const results = drafts.map(finish);
  const changes = results
    .filter(({ before, after }) => before !== after)
    .map(({ path, before, after }) => ({ path, before, after }));
  const components = placesInComponents(files, units);
  const stillOld = [
    ...drafts
      .filter(({ rewrite, edited }) => rewrite.usesOldLibrary || IMPORTS_NEVERTHROW.test(edited.text))
      .map(({ rewrite }) => rewrite.file.fileName),
    ...components.map(({ path }) => path).filter((path) => IMPORTS_NEVERTHROW.test(readText(path))),
  ];
  return {
    root,
    changes: changes.length > 0 ? [...changes, ...changeManifests(manifests, changes, stillOld)] : [],
    places: [...results.flatMap(({ places }) => places), ...components],
    checked,
  };
}

/** A file's last text, with its marks. A type error is listed only on a line that has no better reason. */
function finish({ rewrite, edited, errors }: Draft): Change & { places: Place[] } {
  const { fileName: path, text: before } = rewrite.file;
  const marks = rewrite.marks.map(({ position, reason }) => ({ position: edited.moved(position), reason }));
  const lines = new Set(marks.map(({ position }) => lineAt(edited.text, position)));
  const unexplained = errors.filter(({ position }) => !lines.has(lineAt(edited.text, position)));
  const { text: after, places } = writeMarks(path, edited.text, [...marks, ...unexplained]);
  return { path, before, after, places };
}
