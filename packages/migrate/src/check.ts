import ts from "typescript";
import { type Draft, draftOf, type Migration, type Unit } from "./drafts.js";
import { lineAt, type Mark } from "./edit/marks.js";
import { compile } from "./project/compiler.js";

const isTopLevel = ({ parent }: ts.Node): boolean => ts.isSourceFile(parent) || ts.isClassLike(parent);

/** Finds a unit's new type errors, and mends what it can by spelling types out. Tells whether it could check. */
export function checkUnit(migration: Migration, unit: Unit): boolean {
  const affected = unit.drafts.filter(
    ({ rewrite, edited }) => rewrite.meetsNeverthrow || edited.text !== rewrite.file.text,
  );
  const checked = check(migration, unit, affected);
  if (!checked) return false;
  unit.drafts = unit.drafts.map((draft) => checked[affected.indexOf(draft)] ?? draft);

  // Types are spelt out first in the statement that has the error, and only then all around it.
  for (const isScope of [ts.isStatement, isTopLevel]) {
    const retries = unit.drafts.flatMap((draft) => {
      const { file, needsTypes } = draft.rewrite;
      if (draft.errors.length === 0) return [];
      const retry = draftOf(
        file,
        unit.analysis,
        (node) => needsTypes(node) || hasErrorIn(ts.findAncestor(node, isScope) ?? node, draft),
      );
      return retry.edited.text === draft.edited.text ? [] : [retry];
    });
    const results = check(migration, unit, retries) ?? [];
    unit.drafts = unit.drafts.map((draft) => {
      const retry = results.find(({ rewrite }) => rewrite.file === draft.rewrite.file);
      const best = retry && retry.errors.length < draft.errors.length ? retry : draft;
      if (retry) migration.texts.set(best.rewrite.file.fileName, best.edited.text);
      return best;
    });
  }
  return true;
}

/** The drafts with their errors, unless tworail's types are not to be had. */
function check({ texts, progress }: Migration, unit: Unit, drafts: readonly Draft[]): Draft[] | undefined {
  if (drafts.length === 0) return [];
  for (const { rewrite, edited } of drafts) texts.set(rewrite.file.fileName, edited.text);
  const { program, imports } = compile(unit.config, texts);
  if (imports.some(({ specifier, path }) => specifier.text === "tworail" && path === undefined))
    return undefined;
  return drafts.map((draft, index) => {
    progress(`Checking file ${index + 1} of ${drafts.length}`);
    return { ...draft, errors: newErrors(unit.program, program, draft) };
  });
}

/** The type errors in a rewritten file, one for a line, leaving out the lines that had one before. */
function newErrors(
  before: ts.Program,
  after: ts.Program,
  { rewrite, edited: { text, moved } }: Draft,
): Mark[] {
  const errors = errorsOf(after, rewrite.file.fileName);
  if (errors.length === 0) return [];
  const taken = new Set(
    errorsOf(before, rewrite.file.fileName).map(({ position }) => lineAt(text, moved(position))),
  );
  return errors.filter(({ position }) => {
    const line = lineAt(text, position);
    return !taken.has(line) && taken.add(line);
  });
}

function errorsOf(program: ts.Program, path: string): Mark[] {
  const file = program.getSourceFile(path);
  const diagnostics = file
    ? [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)]
    : [];
  return diagnostics.map(({ start = 0, code, messageText }) => {
    const message = (typeof messageText === "string" ? messageText : messageText.messageText).replace(
      /\s+/g,
      " ",
    );
    const brief = message.length > 140 ? `${message.slice(0, 137)}...` : message;
    return { position: start, reason: `This no longer type-checks (TS${code}): ${brief}` };
  });
}

/** A top-level variable's type can also be at fault for an error further on. */
function hasErrorIn(scope: ts.Node, { errors, edited }: Draft): boolean {
  const { end } = ts.isVariableStatement(scope) && isTopLevel(scope) ? scope.parent : scope;
  return errors.some(({ position }) => edited.moved(scope.pos) <= position && position <= edited.moved(end));
}
