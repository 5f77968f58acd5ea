import ts from "typescript";
import { ASYNC_API } from "../analysis/neverthrow.js";
import { isJavaScript } from "../analysis/syntax.js";
import { editList } from "../edit/lists.js";
import { CLASSES, isNeverthrowSource, SURVIVORS } from "./bindings.js";
import { pointAtTworail, removeStatement } from "./import-text.js";
import type { Rewrite } from "./rewrite.js";

/**
 * Rewrites the re-exports of neverthrow's names. Those that tworail lacks are dropped: the project's files import
 * what they need in their place from tworail itself.
 */
export function rewriteExports(rewrite: Rewrite): void {
  const { file, types, edits } = rewrite;
  const module = types.checker.getSymbolAtLocation(file);
  const taken = new Set(module ? types.checker.getExportsOfModule(module).map(({ name }) => name) : []);
  const declarations = file.statements.filter(ts.isExportDeclaration);
  // Of several that export a name of the same thing, only one may export Task, and it must be one for values.
  declarations.sort((a, b) => Number(a.isTypeOnly) - Number(b.isTypeOnly));

  for (const declaration of declarations) {
    const { exportClause: clause, moduleSpecifier: source } = declaration;
    const isDirect = isNeverthrowSource(source);
    if (isDirect) pointAtTworail(rewrite, source);
    if (!clause || !ts.isNamedExports(clause)) continue;

    const gone: ts.ExportSpecifier[] = [];
    const added: string[] = [];
    for (const member of clause.elements) {
      const exported = types.exportOf(types.checker.getSymbolAtLocation(member.name));
      if (exported === undefined) continue;
      const isClass = CLASSES.test(exported);
      if (!SURVIVORS.test(exported) || (isClass && isJavaScript(file))) gone.push(member);
      else if (isClass && !declaration.isTypeOnly && !member.isTypeOnly) edits.wrap(member, "type ", "");

      const isAsync = ASYNC_API.test(exported) || /^from(Safe)?Promise$|^fromAsyncThrowable$/.test(exported);
      if (isDirect && isAsync && !taken.has("Task")) {
        taken.add("Task");
        added.push("Task");
      }
    }
    const isOnlyStatement = file.statements.length === 1;
    if (gone.length === 0) continue;
    if (gone.length === clause.elements.length && added.length === 0 && !isOnlyStatement)
      removeStatement(rewrite, declaration);
    else editList(edits, file, clause.elements, gone, added);
  }
}
