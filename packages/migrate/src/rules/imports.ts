import ts from "typescript";
import { referencesTo } from "../analysis/references.js";
import { isJavaScript, lastName } from "../analysis/syntax.js";
import { editList } from "../edit/lists.js";
import { newlineOf } from "../project/files.js";
import { type Binding, CLASSES, type ImportSite, loadedBy, SURVIVORS } from "./bindings.js";
import {
  addImport,
  additionText,
  importOf,
  jointOf,
  pointAtTworail,
  removeStatement,
  specifier,
} from "./import-text.js";
import type { Addition } from "./names.js";
import type { Rewrite } from "./rewrite.js";

/** Brings a file's imports into line with its new code. It runs after all other rules. */
export function rewriteImports(rewrite: Rewrite): void {
  const { names, edits, file } = rewrite;
  const sites = names.sites.filter((site) => site.isDirect || site.bindings.length > 0);
  for (const local of names.added.keys()) if (!edits.writes(local)) names.added.delete(local);
  const additions = [...names.added];
  const onlyTypes = additions.every(([, { isTypeOnly }]) => isTypeOnly);
  const hosts = sites.filter((site) => site.isDirect && site.members && site.statement.parent === file);
  const host =
    hosts.find(({ isTypeOnly }) => isTypeOnly === onlyTypes) ??
    hosts.find((site) => !site.isTypeOnly || site.bindings.every((binding) => !stays(rewrite, binding)));

  for (const site of sites) rewriteSite(rewrite, site, site === host ? additions : []);
  if (!host && additions.length > 0) addImport(rewrite, additions, onlyTypes);
}

/** Rewrites the name of the package anywhere but in an import that `rewriteImports` sees to. */
export function rewriteSource(rewrite: Rewrite, source: ts.StringLiteralLike): void {
  const { parent } = source;
  if (rewrite.names.sites.some((site) => site.source === source)) return;
  const isType = ts.isLiteralTypeNode(parent) && ts.isImportTypeNode(parent.parent);
  const isMocked = ts.isCallExpression(parent) && /mock|Actual/i.test(lastName(parent.expression));
  if (isType || loadedBy(parent) || ts.isExternalModuleReference(parent) || ts.isJSDocImportTag(parent))
    pointAtTworail(rewrite, source);
  else if (isMocked || ts.isModuleDeclaration(parent))
    rewrite.mark(source, "This extends or mocks neverthrow, which the project no longer uses.");
}

function rewriteSite(rewrite: Rewrite, site: ImportSite, added: [string, Addition][]): void {
  const { edits, file } = rewrite;
  const gone = site.bindings.filter((binding) => !stays(rewrite, binding));
  const isEmptied = gone.length > 0 && gone.length === site.members?.length && added.length === 0;

  // What has no counterpart keeps working on neverthrow, under its mark.
  const leftovers = gone.filter((binding) => !SURVIVORS.test(binding.exported) && isUsed(rewrite, binding));
  for (const binding of leftovers) markLeftovers(rewrite, binding);
  if (isEmptied && site.isDirect && leftovers.length === gone.length) return;
  if (leftovers.length > 0) {
    const list = leftovers.map(({ exported, local }) => specifier(exported, local.text, jointOf(site)));
    edits.insert(
      site.statement.getStart(),
      importOf(rewrite, list.join(", "), "neverthrow", site) + newlineOf(file.text),
    );
  }

  if (isEmptied && isRemovable(rewrite, site)) {
    removeStatement(rewrite, site.statement);
    return;
  }
  if (site.isDirect) pointAtTworail(rewrite, site.source);
  // tworail has no default export.
  if (site.isDirect && site.namespace && ts.isImportClause(site.namespace.parent))
    edits.wrap(site.namespace, "* as ", "");
  editMembers(rewrite, site, gone, added);
}

/** Whether an import that has lost all its members does nothing else. */
function isRemovable(rewrite: Rewrite, site: ImportSite): boolean {
  const { statement } = site;
  if (ts.isImportDeclaration(statement) && statement.importClause?.name) return false;
  if (ts.isVariableStatement(statement) && statement.declarationList.declarations.length > 1) return false;
  // An import of the project's own module may be there for its effects too.
  return site.isDirect || site.isTypeOnly || isPureBarrel(rewrite, site);
}

function editMembers(
  { edits, file }: Rewrite,
  site: ImportSite,
  gone: Binding[],
  added: [string, Addition][],
): void {
  const { members, statement } = site;
  if (!members) return;
  const becomesValue = site.isTypeOnly && added.some(([, { isTypeOnly }]) => !isTypeOnly);
  const texts = added.map((addition) =>
    additionText(addition, jointOf(site), site.isTypeOnly && !becomesValue),
  );
  const removed = gone.map(({ member }) => member);
  editList(edits, file, members, removed, texts);

  const clause = ts.isImportDeclaration(statement) ? statement.importClause : undefined;
  if (becomesValue && clause?.namedBindings)
    edits.replace({ start: clause.getStart(), end: clause.namedBindings.getStart() }, "");
  if (!clause || isJavaScript(file)) return;
  for (const { exported, isTypeOnly, member } of site.bindings)
    if (CLASSES.test(exported) && !isTypeOnly && !removed.includes(member)) edits.wrap(member, "type ", "");
}

function isUsed({ types, edits, names }: Rewrite, { local }: Binding): boolean {
  return (
    names.reused.has(local) || referencesTo(types, local).some((reference) => !edits.isReplaced(reference))
  );
}

function markLeftovers(rewrite: Rewrite, { local, exported }: Binding): void {
  for (const reference of referencesTo(rewrite.types, local)) {
    const statement = ts.findAncestor(reference, ts.isStatement) ?? reference;
    const isMarked = rewrite.marks.some(
      ({ position }) => statement.pos <= position && position < statement.end,
    );
    if (!isMarked && !rewrite.edits.isReplaced(reference)) rewrite.markUnconverted(reference, exported);
  }
}

function stays(rewrite: Rewrite, binding: Binding): boolean {
  if (!SURVIVORS.test(binding.exported) || rewrite.names.added.has(binding.local.text)) return false;
  if (isUsed(rewrite, binding)) return true;
  // An import that was unused before is none of our business, unless it would no longer load.
  const isClassInJavaScript = CLASSES.test(binding.exported) && isJavaScript(rewrite.file);
  return !isClassInJavaScript && referencesTo(rewrite.types, binding.local).length === 0;
}

function isPureBarrel({ types }: Rewrite, { source }: ImportSite): boolean {
  const module = types.checker.getSymbolAtLocation(source)?.valueDeclaration;
  if (!module || !ts.isSourceFile(module)) return false;
  return module.statements.every((node) => !ts.isExpressionStatement(node));
}
