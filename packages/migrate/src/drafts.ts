import { posix } from "node:path";
import ts from "typescript";
import { Types } from "./analysis/types.js";
import { Fates } from "./analysis/value-fate.js";
import type { Edited } from "./edit/edits.js";
import { lineAt, type Mark } from "./edit/marks.js";
import { type Compilation, compile } from "./project/compiler.js";
import type { Config } from "./project/configs.js";
import { filesNearNeverthrow, hasOldLibrary, IMPORTS_NEVERTHROW } from "./project/reach.js";
import { Refusal } from "./refusal.js";
import { rewriteFile } from "./rules/index.js";
import type { Analysis, Rewrite } from "./rules/rewrite.js";

/** What the steps of one migration share. */
export interface Migration {
  readonly root: string;
  /** The scripts that may be changed. */
  readonly owned: ReadonlySet<string>;
  /** The names of the project's own packages that depend on neverthrow. */
  readonly packages: readonly string[];
  /** What the type check reads in place of the files on disk. */
  readonly texts: Map<string, string>;
  readonly progress: (text: string) => void;
}

/** A rewritten file, with the type errors that are new in it. */
export interface Draft {
  readonly rewrite: Rewrite;
  readonly edited: Edited;
  readonly errors: readonly Mark[];
}

/** The files of one tsconfig. */
export interface Unit {
  readonly config: Config;
  readonly program: ts.Program;
  readonly analysis: Analysis;
  drafts: readonly Draft[];
}

export function draftOf(
  file: ts.SourceFile,
  analysis: Analysis,
  needsTypes: (node: ts.Node) => boolean = () => false,
): Draft {
  try {
    const rewrite = rewriteFile(file, analysis, needsTypes);
    return { rewrite, edited: rewrite.edits.apply(), errors: [] };
  } catch (cause) {
    throw new Error(`tworail-migrate failed on ${file.fileName}, and changed nothing.`, { cause });
  }
}

/** Rewrites the files of a tsconfig, if any is near neverthrow. */
export function draftUnit(migration: Migration, config: Config): Unit | undefined {
  const { root, owned, texts, progress } = migration;
  progress(`Reading ${posix.relative(root, config.path)}`);
  const compilation = compile(config);
  const { program } = compilation;
  const near = filesNearNeverthrow(compilation);
  refuseBlindSpots(migration, compilation, near);
  const own = near.filter(({ fileName }) => config.owned.includes(fileName));
  if (own.length === 0) return undefined;

  const types = new Types(program.getTypeChecker(), near);
  const { strict = true, strictNullChecks: checksNull = strict } = config.parsed.options;
  const analysis = { types, fates: new Fates(types), checksNull, hasOldLibrary: hasOldLibrary(compilation) };
  const drafts = own.map((file, index) => {
    progress(`Rewriting file ${index + 1} of ${own.length}`);
    const draft = draftOf(file, analysis);
    if (draft.edited.text === file.text) return draft;
    const [broken] = program.getSyntacticDiagnostics(file);
    if (broken)
      throw new Refusal(
        `${file.fileName}:${lineAt(file.text, broken.start)} has a syntax error. Mend it first.`,
      );
    texts.set(file.fileName, draft.edited.text);
    return draft;
  });
  // The built declarations of a workspace's packages will change too, at their next build.
  for (const file of near.filter(
    ({ fileName, isDeclarationFile }) => isDeclarationFile && !owned.has(fileName),
  )) {
    texts.set(file.fileName, draftOf(file, analysis).edited.text);
  }
  return { config, program, analysis, drafts };
}

/** Where the types of neverthrow's values are out of sight or out of reach, a Task would be left unrun. */
function refuseBlindSpots(
  { root, owned, packages }: Migration,
  { imports }: Compilation,
  near: ts.SourceFile[],
): void {
  for (const { specifier, from, path } of imports) {
    const hasTypes = path !== undefined && (owned.has(path) || /\.[cm]?tsx?$/.test(path));
    const bindsNothing = ts.isImportDeclaration(specifier.parent) && !specifier.parent.importClause;
    if (hasTypes || bindsNothing || !owned.has(from.fileName)) continue;
    if (specifier.text === "neverthrow") {
      throw new Refusal(
        `neverthrow is not installed for ${from.fileName}. Install the project's dependencies first.`,
      );
    }
    if (packages.includes(specifier.text)) {
      throw new Refusal(
        `The types of ${specifier.text} are missing for ${from.fileName}. Install and build that package first.`,
      );
    }
  }
  const outside = near.find(
    ({ fileName, text }) => !fileName.startsWith(`${root}/`) && IMPORTS_NEVERTHROW.test(text),
  );
  if (outside)
    throw new Refusal(`${outside.fileName} uses neverthrow too. Run this on a folder that also holds it.`);
}
