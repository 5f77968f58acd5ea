import ts from "typescript";
import { isJavaScript } from "../analysis/syntax.js";
import { newlineOf } from "../project/files.js";
import type { ImportSite } from "./bindings.js";
import type { Addition } from "./names.js";
import type { Rewrite } from "./rewrite.js";

export const specifier = (exported: string, local: string, joint: string): string =>
  exported === local ? local : `${exported}${joint}${local}`;

export const jointOf = (site: ImportSite | undefined): string =>
  !site || ts.isImportDeclaration(site.statement) ? " as " : ": ";

export const additionText = (
  [local, { exported, isTypeOnly }]: [string, Addition],
  joint: string,
  inTypeImport: boolean,
): string => (isTypeOnly && !inTypeImport ? "type " : "") + specifier(exported, local, joint);

/** Changes the name of a module to tworail, inside the quotes that it has. */
export function pointAtTworail({ edits }: Rewrite, source: ts.StringLiteralLike): void {
  edits.replace({ start: source.getStart() + 1, end: source.end - 1 }, "tworail");
}

export function removeStatement({ edits, file }: Rewrite, statement: ts.Node): void {
  const rest = /^[ \t]*\r?\n/.exec(file.text.slice(statement.end))?.[0] ?? "";
  const indentation =
    rest === "" ? "" : (/[ \t]*$/.exec(file.text.slice(statement.pos, statement.getStart()))?.[0] ?? "");
  edits.replace({ start: statement.getStart() - indentation.length, end: statement.end + rest.length }, "");
}

/** An import in the style of `model`. */
export function importOf(
  rewrite: Rewrite,
  list: string,
  source: string,
  model: ImportSite | undefined,
  keyword = "",
): string {
  const quote = model?.source.getText().charAt(0) ?? '"';
  const end = !model || rewrite.file.text.charAt(model.statement.end - 1) === ";" ? ";" : "";
  if (jointOf(model) === " as ") return `import ${keyword}{ ${list} } from ${quote}${source}${quote}${end}`;
  const load = /\bawait\b/.test(model?.statement.getText() ?? "") ? "await import" : "require";
  return `const { ${list} } = ${load}(${quote}${source}${quote})${end}`;
}

export function addImport(rewrite: Rewrite, additions: [string, Addition][], onlyTypes: boolean): void {
  const { file, names, edits } = rewrite;
  const top = names.sites.filter(({ statement }) => statement.parent === file);
  const candidates = top.filter(
    ({ statement }) => ts.isImportDeclaration(statement) || !ts.isExternalModule(file),
  );
  const model =
    candidates.find((site) => site.isDirect) ??
    candidates.find(({ source }) => source.text.startsWith(".")) ??
    candidates[0];
  const usesRequire = !model && isJavaScript(file) && !ts.isExternalModule(file);
  const joint = usesRequire ? ": " : jointOf(model);
  const list = additions.map((addition) => additionText(addition, joint, onlyTypes)).join(", ");
  const text = usesRequire
    ? `const { ${list} } = require("tworail");`
    : importOf(rewrite, list, "tworail", model, onlyTypes ? "type " : "");
  // It must come after directives such as "use client".
  const isDirective = (node: ts.Node): boolean =>
    ts.isExpressionStatement(node) && ts.isStringLiteral(node.expression);
  const next = model?.statement ?? file.statements.find((node) => !isDirective(node));
  edits.insert(next?.getStart(file, !model) ?? file.end, text + newlineOf(file.text));
}
