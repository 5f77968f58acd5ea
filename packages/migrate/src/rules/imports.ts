import ts from "typescript";
import { referencesTo } from "../analysis/references.js";
import { isJavaScript } from "../analysis/syntax.js";
import { editList } from "../edit/lists.js";
import { newlineOf } from "../project/files.js";
import { type Binding, type ImportSite, SURVIVORS } from "./bindings.js";
import { addImport, additionText, importOf, jointOf, removeStatement, specifier } from "./import-text.js";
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

  for (const site of sites) {
    const { members, statement } = site;
    const added = site === host ? additions : [];
    const becomesValue = site.isTypeOnly && added.length > 0 && !onlyTypes;
    const gone = site.bindings.filter((binding) => !stays(rewrite, binding));
    const unconverted = gone.filter(
      (binding) => !SURVIVORS.test(binding.exported) && isUsed(rewrite, binding),
    );
    const isEmptied = gone.length > 0 && gone.length === members?.length && added.length === 0;
    const hasDefault = ts.isImportDeclaration(statement) && statement.importClause?.name !== undefined;
    const isAlone = !ts.isVariableStatement(statement) || statement.declarationList.declarations.length === 1;

    // What has no counterpart keeps working on neverthrow, under its mark.
    if (unconverted.length > 0) {
      for (const binding of unconverted) markLeftovers(rewrite, binding);
      if (isEmptied && site.isDirect && unconverted.length === gone.length) continue;
      const list = unconverted.map(({ exported, local }) => specifier(exported, local.text, jointOf(site)));
      edits.insert(
        statement.getStart(),
        importOf(rewrite, list.join(", "), "neverthrow", site) + newlineOf(file.text),
      );
    }
    // An import of the project's own module may be there for its effects too.
    if (
      isEmptied &&
      !hasDefault &&
      isAlone &&
      (site.isDirect || site.isTypeOnly || isPureBarrel(rewrite, site))
    ) {
      removeStatement(rewrite, statement);
      continue;
    }
    if (site.isDirect)
      edits.replace({ start: site.source.getStart() + 1, end: site.source.end - 1 }, "tworail");
    // tworail has no default export.
    if (site.isDirect && site.namespace && ts.isImportClause(site.namespace.parent))
      edits.wrap(site.namespace, "* as ", "");
    if (!members) continue;
    const texts = added.map((addition) =>
      additionText(addition, jointOf(site), site.isTypeOnly && !becomesValue),
    );
    editList(
      edits,
      file,
      members,
      gone.map(({ member }) => member),
      texts,
    );
    if (becomesValue && ts.isImportDeclaration(statement) && statement.importClause?.namedBindings) {
      edits.replace(
        { start: statement.importClause.getStart(), end: statement.importClause.namedBindings.getStart() },
        "",
      );
    }
    for (const binding of site.bindings) {
      const needsKeyword = /^(Ok|Err)$/.test(binding.exported) && !binding.isTypeOnly && !isJavaScript(file);
      if (needsKeyword && !gone.includes(binding) && ts.isImportSpecifier(binding.member))
        edits.wrap(binding.member, "type ", "");
    }
  }
  if (!host && additions.length > 0) addImport(rewrite, additions, onlyTypes);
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
  const isClassInJavaScript = /^(Ok|Err)$/.test(binding.exported) && isJavaScript(rewrite.file);
  return !isClassInJavaScript && referencesTo(rewrite.types, binding.local).length === 0;
}

function isPureBarrel({ types }: Rewrite, { source }: ImportSite): boolean {
  const module = types.checker.getSymbolAtLocation(source)?.valueDeclaration;
  if (!module || !ts.isSourceFile(module)) return false;
  return module.statements.every((node) => !ts.isExpressionStatement(node));
}
