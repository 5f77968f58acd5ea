import ts from "typescript";
import { mayBeAsync, mayBeResult, returnsAsync } from "../analysis/neverthrow.js";
import { isAssertion, isReference, isValue } from "../analysis/roles.js";
import {
  isCallee,
  isInvocation,
  isJavaScript,
  isMethodCall,
  isWrapper,
  lastName,
} from "../analysis/syntax.js";
import { rewriteType } from "./annotations.js";
import { isNeverthrowSource, loadedBy } from "./bindings.js";
import { convertAtBorder, isConverted } from "./borders.js";
import { markForeignCallers, markShownResult, markUntypedCall, markWidenedObject } from "./doubts.js";
import { rewriteExports } from "./exports.js";
import { markSkippedCleanup, rewriteApiCall, rewriteApiMention } from "./functions.js";
import { rewriteImports } from "./imports.js";
import { RENAMED, rewriteMethod } from "./methods.js";
import { rewriteMock } from "./mocks.js";
import { type Analysis, Rewrite } from "./rewrite.js";
import { runReturned } from "./running-functions.js";
import { runList } from "./running-lists.js";
import { runValue } from "./running.js";
import { delayCallbacks } from "./timing.js";

/** Applies every rule to a file. Inner nodes come first, so that the edits of outer ones go around theirs. */
export function rewriteFile(
  file: ts.SourceFile,
  analysis: Analysis,
  needsTypes: (node: ts.Node) => boolean,
): Rewrite {
  const rewrite = new Rewrite(file, analysis, needsTypes);
  const started: ts.Node[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node)) return;
    if (isAssertion(node)) {
      // Their types are slow to work out, and none is neverthrow's.
      node.forEachChild(visit);
      if (ts.isCallExpression(node)) markShownResult(rewrite, node);
      return;
    }
    const api = isReference(node) ? analysis.types.apiOf(node) : undefined;
    if (api !== undefined) {
      if (!isCallee(node)) rewriteApiMention(rewrite, node, api);
      return;
    }
    if (isJavaScript(file)) node.getChildren().filter(ts.isJSDoc).forEach(visit);
    node.forEachChild(visit);
    convert(rewrite, node);
    if (isValue(node) && follow(rewrite, node)) started.push(node);
  };
  visit(file);
  delayCallbacks(rewrite, started);
  rewriteExports(rewrite);
  rewriteImports(rewrite);
  return rewrite;
}

/** The rules that replace a piece of neverthrow's API. */
function convert(rewrite: Rewrite, node: ts.Node): void {
  const { types } = rewrite;
  if (ts.isTypeReferenceNode(node) || ts.isImportTypeNode(node)) rewriteType(rewrite, node);
  else if (isNeverthrowSource(node)) rewriteSource(rewrite, node);
  else if (ts.isMethodDeclaration(node) || ts.isPropertyDeclaration(node)) markForeignCallers(rewrite, node);
  else if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.InKeyword) {
    const type = types.of(node.right);
    const key = node.left.getText().slice(1, -1);
    if ((key === "ok" && mayBeResult(type)) || (key === "then" && mayBeAsync(type)))
      rewrite.mark(
        node,
        `A Result now has "ok", and a Task has no "then", so this test gives another answer.`,
      );
  } else if (ts.isYieldExpression(node) && node.expression) {
    const type = types.of(node.expression);
    if (mayBeAsync(type) || mayBeResult(type) || node.getText().endsWith(".safeUnwrap()"))
      markSkippedCleanup(rewrite, node);
  } else if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) {
    const name = lastName(node);
    const isOnlyRead = ts.isElementAccessExpression(node) || !isCallee(node);
    if (isOnlyRead && (RENAMED.has(name) || name === "match") && mayBeResult(types.of(node.expression))) {
      rewrite.mark(node, `The method ${name} has another name or other parameters in tworail.`);
    }
  } else if (isInvocation(node)) convertCall(rewrite, node);
}

function convertCall(rewrite: Rewrite, call: ts.CallExpression | ts.NewExpression): void {
  const { types } = rewrite;
  const api = types.apiCalledBy(call);
  if (api !== "") rewriteApiCall(rewrite, call, api);
  else if (isMethodCall(call) && types.receiverKind(call))
    rewriteMethod(rewrite, call, types.receiverKind(call) === "async");
  else if (isMethodCall(call) && RENAMED.has(call.expression.name.text) && !types.symbolOf(call.expression)) {
    if (call.expression.name.text.startsWith("_unsafe")) rewriteMethod(rewrite, call, false);
    else rewrite.mark(call, `The type is unknown here, and tworail has no ${call.expression.name.text}.`);
  } else if (ts.isCallExpression(call)) {
    markUntypedCall(rewrite, call);
    markShownResult(rewrite, call);
    if (rewrite.analysis.hasOldLibrary) convertAtBorder(rewrite, call);
    rewriteMock(rewrite, call);
  }
}

/** The name of the package anywhere but in an import that has bindings, which `rewriteImports` sees to. */
function rewriteSource(rewrite: Rewrite, source: ts.StringLiteralLike): void {
  const { parent } = source;
  if (rewrite.names.sites.some((site) => site.source === source)) return;
  const isType = ts.isLiteralTypeNode(parent) && ts.isImportTypeNode(parent.parent);
  if (isType || loadedBy(parent) || ts.isExternalModuleReference(parent) || ts.isJSDocImportTag(parent)) {
    rewrite.edits.replace({ start: source.getStart() + 1, end: source.end - 1 }, "tworail");
  } else if (
    ts.isModuleDeclaration(parent) ||
    (ts.isCallExpression(parent) && /mock|Actual/i.test(lastName(parent.expression)))
  ) {
    rewrite.mark(source, "This extends or mocks neverthrow, which the project no longer uses.");
  }
}

/** The rules that keep work running. Tells whether a Task now starts here without being waited for. */
function follow(rewrite: Rewrite, node: ts.Expression): boolean {
  const type = rewrite.types.of(node);
  if (mayBeAsync(type) || mayBeResult(type)) rewrite.meetsNeverthrow = true;
  if (mayBeAsync(type)) return !isConverted(node) && runValue(rewrite, node);
  if (isWrapper(node)) return false;
  if (rewrite.types.isAsyncList(type)) runList(rewrite, node);
  else if (isCallee(node) || ts.isPropertyAccessExpression(node.parent)) return false;
  else if (returnsAsync(type)) runReturned(rewrite, node);
  else markWidenedObject(rewrite, node);
  return false;
}
