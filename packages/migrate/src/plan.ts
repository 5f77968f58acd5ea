import { existsSync, realpathSync, statSync } from "node:fs";
import { posix } from "node:path";
import ts from "typescript";
import { isFromLibrary, Types } from "./analysis/neverthrow.js";
import { newErrors } from "./check.js";
import type { Edited } from "./edit/edits.js";
import { lineAt, type Mark, type Place, writeMarks } from "./edit/marks.js";
import { compile, filesNearNeverthrow } from "./project/compiler.js";
import { type Config, readConfigs } from "./project/configs.js";
import { closestTo, listFiles, readText } from "./project/files.js";
import { changeManifest } from "./project/manifests.js";
import type { Change } from "./project/write.js";
import { Refusal } from "./refusal.js";
import { analyse, rewriteFile } from "./rules/index.js";
import type { Analysis, Rewrite } from "./rules/rewrite.js";

export interface Plan {
  readonly root: string;
  readonly changes: readonly Change[];
  readonly places: readonly Place[];
  /** Whether the new code was type-checked. */
  readonly checked: boolean;
}

type Progress = (text: string) => void;

interface Draft {
  rewrite: Rewrite;
  edited: Edited;
  errors: Mark[];
}

/** The files of one tsconfig. */
interface Unit {
  readonly config: Config;
  readonly program: ts.Program;
  readonly analysis: Analysis;
  readonly drafts: Draft[];
}

const IMPORTS_NEVERTHROW = /\b(from|import|require|module)\s*\(?\s*["']neverthrow["']/;

/** Works out every change to a project, and writes nothing. */
export function planMigration(folder: string, progress: Progress): Plan {
  if (!existsSync(folder) || !statSync(folder).isDirectory()) throw new Refusal(`${folder} is not a folder.`);
  const root = realpathSync(folder).replaceAll("\\", "/");
  const files = listFiles(root);
  const configs = readConfigs(root, files);
  const owned = new Set(configs.flatMap((config) => config.owned));
  if (![...owned].some((path) => /neverthrow/.test(readText(path)))) return { root, changes: [], places: [], checked: true };

  /** What the type check reads in place of the files on disk. */
  const texts = new Map<string, string>();
  const units = configs.flatMap((config) => draftUnit(config, owned, texts, progress));
  const checked = units.every((unit) => checkUnit(unit, texts, progress));

  const changes: Change[] = [];
  const places: Place[] = [];
  const drafts = units.flatMap((unit) => unit.drafts);
  for (const { rewrite, edited, errors } of drafts) {
    const { fileName: path, text: before } = rewrite.file;
    const marks = rewrite.marks.map(({ position, reason }) => ({ position: edited.moved(position), reason }));
    const lines = new Set(marks.map(({ position }) => lineAt(edited.text, position)));
    const unexplained = errors.filter(({ position }) => !lines.has(lineAt(edited.text, position)));
    const marked = writeMarks(path, edited.text, [...marks, ...unexplained]);
    places.push(...marked.places);
    if (marked.text !== before) changes.push({ path, before, after: marked.text });
  }
  const templates = templatePlaces(files, units);
  const stillNeeded = [
    ...drafts.filter(({ rewrite, edited }) => rewrite.usesOldLibrary || IMPORTS_NEVERTHROW.test(edited.text)).map(({ rewrite }) => rewrite.file.fileName),
    ...templates.map(({ path }) => path),
  ];
  if (changes.length > 0) changes.push(...manifestChanges(files, changes, stillNeeded));
  return { root, changes, places: [...places, ...templates], checked };
}

function draftUnit(config: Config, owned: ReadonlySet<string>, texts: Map<string, string>, progress: Progress): Unit[] {
  progress(`Reading ${posix.basename(config.path)} in ${posix.basename(posix.dirname(config.path))}`);
  const compilation = compile(config);
  const { program, missing } = compilation;
  const importer = missing.get("neverthrow");
  if (importer !== undefined && owned.has(importer)) {
    throw new Refusal(`neverthrow is not installed for ${importer}. Install the project's dependencies first.`);
  }
  const near = filesNearNeverthrow(compilation).filter((file) => !isFromLibrary(file) && !program.isSourceFileDefaultLibrary(file));
  const own = near.filter(({ fileName }) => config.owned.includes(fileName));
  if (own.length === 0) return [];

  const analysis = analyse(new Types(program.getTypeChecker()), near);
  const drafts = own.map((file, index) => {
    progress(`Rewriting file ${index + 1} of ${own.length}`);
    const draft = draftOf(file, analysis, () => false);
    const [broken] = draft.edited.text === file.text ? [] : program.getSyntacticDiagnostics(file);
    if (broken) throw new Refusal(`${file.fileName}:${lineAt(file.text, broken.start)} has a syntax error. Mend it first.`);
    if (draft.edited.text !== file.text) texts.set(file.fileName, draft.edited.text);
    return draft;
  });
  // The built declarations of a workspace's packages will change too, at their next build.
  for (const file of near.filter(({ fileName, isDeclarationFile }) => isDeclarationFile && !owned.has(fileName))) {
    texts.set(file.fileName, draftOf(file, analysis, () => false).edited.text);
  }
  return [{ config, program, analysis, drafts }];
}

function draftOf(file: ts.SourceFile, analysis: Analysis, needsTypes: (node: ts.Node) => boolean): Draft {
  const rewrite = rewriteFile(file, analysis, needsTypes);
  return { rewrite, edited: rewrite.edits.apply(), errors: [] };
}

/** Finds the new type errors, and tries to mend them by spelling types out. Tells whether it could check. */
function checkUnit({ config, program, analysis, drafts }: Unit, texts: Map<string, string>, progress: Progress): boolean {
  if (texts.size === 0) return true;
  const check = (some: Draft[]): boolean => {
    const { program: after, missing } = compile(config, texts);
    if (missing.has("tworail")) return false;
    some.forEach((draft, index) => {
      progress(`Checking file ${index + 1} of ${some.length}`);
      draft.errors = newErrors(program, after, draft.rewrite.file.fileName, draft.edited);
    });
    return true;
  };
  if (!check(drafts)) return false;

  const retries = drafts.flatMap((first) => {
    if (first.errors.length === 0) return [];
    const { file } = first.rewrite;
    const second = draftOf(file, analysis, (node) => hasErrorNear(node, first));
    return second.edited.text === first.edited.text ? [] : [{ first, second }];
  });
  for (const { second } of retries) texts.set(second.rewrite.file.fileName, second.edited.text);
  if (retries.length > 0) check(retries.map(({ second }) => second));
  for (const { first, second } of retries) {
    if (second.errors.length < first.errors.length) Object.assign(first, second);
    texts.set(first.rewrite.file.fileName, first.edited.text);
  }
  return true;
}

/** Whether the top-level statement or class member around a node has an error. */
function hasErrorNear(node: ts.Node, { errors, edited }: Draft): boolean {
  const scope = ts.findAncestor(node, ({ parent }) => ts.isSourceFile(parent) || ts.isClassLike(parent)) ?? node;
  const isShared = ts.isVariableStatement(scope);
  return errors.some(({ position }) => edited.moved(scope.pos) <= position && (isShared || position <= edited.moved(scope.end)));
}

/** The compiler cannot read the components of Vue, Svelte and Astro, so their uses are only listed. */
function templatePlaces(files: readonly string[], units: readonly Unit[]): Place[] {
  const producers = new Set(units.flatMap(({ analysis }) => [...analysis.producers.keys()]));
  return files.filter((path) => /\.(vue|svelte|astro|mdx)$/.test(path)).flatMap((path) =>
    readText(path).split("\n").flatMap((text, index) => {
      const calls = [...text.matchAll(/([\w$]+)\(/g)].map(([, name = ""]) => name);
      const isUse = IMPORTS_NEVERTHROW.test(text) || calls.some((name) => producers.has(name) || /^(_unsafeUnwrap|andTee$|orTee$)/.test(name));
      return isUse ? [{ path, line: index + 1, reason: "This kind of file is not rewritten. Move it by hand, and run its Tasks." }] : [];
    }),
  );
}

function manifestChanges(files: readonly string[], changes: readonly Change[], stillNeeded: readonly string[]): Change[] {
  const manifests = files.filter((path) => path.endsWith("/package.json"));
  const users = new Set(changes.filter(({ after }) => /["']tworail["']/.test(after)).flatMap(({ path }) => closestTo(path, manifests)));
  return manifests
    .map((path) => {
      const keeps = stillNeeded.some((file) => file.startsWith(`${posix.dirname(path)}/`));
      return changeManifest(path, keeps, users.has(path));
    })
    .filter(({ before, after }) => before !== after);
}
