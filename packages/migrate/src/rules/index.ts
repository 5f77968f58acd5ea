import ts from "typescript";
import { mayBeAsync, mayBeResult, returnsAsync } from "../analysis/neverthrow.js";
import { isAssertion, isOtherObject, isReference, isValue } from "../analysis/roles.js";
import {
  type Invocation,
  isCallee,
  isInvocation,
  isJavaScript,
  isMethodCall,
  isWrapper,
} from "../analysis/syntax.js";
import { rewriteType } from "./annotations.js";
import { isNeverthrowSource } from "./bindings.js";
import { convertAtBorder, isConverted } from "./borders.js";
import { markMemberTest, markShownResult, markUntypedCall } from "./doubts.js";
import { rewriteExports } from "./exports.js";
import { markForeignCallers, markWidenedObject } from "./foreign-callers.js";
import { markSkippedCleanup, rewriteApiCall, rewriteApiMention } from "./functions.js";
import { rewriteImports, rewriteSource } from "./imports.js";
import { markMethodRead, rewriteMethod, rewriteUntypedMethod } from "./methods.js";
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
    // Asking the compiler for types is most of the command's time.
    const mayBeOurs = node !== file && !isOtherObject(node);
    const api = mayBeOurs && isReference(node) ? analysis.types.apiOf(node) : undefined;
    if (api !== undefined) {
      if (!isCallee(node)) rewriteApiMention(rewrite, node, api);
      return;
    }
    if (isJavaScript(file)) node.getChildren().filter(ts.isJSDoc).forEach(visit);
    node.forEachChild(visit);
    convert(rewrite, node);
    if (mayBeOurs && isValue(node) && follow(rewrite, node)) started.push(node);
  };
  visit(file);
  delayCallbacks(rewrite, started);
  rewriteExports(rewrite);
  rewriteImports(rewrite);
  return rewrite;
}

/** The rules that replace a piece of neverthrow's API. */
function convert(rewrite: Rewrite, node: ts.Node): void {
  if (ts.isTypeReferenceNode(node) || ts.isImportTypeNode(node)) rewriteType(rewrite, node);
  else if (isNeverthrowSource(node)) rewriteSource(rewrite, node);
  else if (ts.isMethodDeclaration(node) || ts.isPropertyDeclaration(node)) markForeignCallers(rewrite, node);
  else if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.InKeyword)
    markMemberTest(rewrite, node);
  else if (ts.isYieldExpression(node)) markSkippedCleanup(rewrite, node);
  else if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node))
    markMethodRead(rewrite, node);
  else if (isInvocation(node)) convertCall(rewrite, node);
}

function convertCall(rewrite: Rewrite, call: Invocation): void {
  const api = rewrite.types.apiCalledBy(call);
  const kind = rewrite.types.receiverKind(call);
  if (api !== "") rewriteApiCall(rewrite, call, api);
  else if (kind && isMethodCall(call)) rewriteMethod(rewrite, call, kind === "async");
  else if (ts.isCallExpression(call)) convertOtherCall(rewrite, call);
}

/** A call that the types do not show to be neverthrow's. */
function convertOtherCall(rewrite: Rewrite, call: ts.CallExpression): void {
  if (isMethodCall(call) && rewriteUntypedMethod(rewrite, call)) return;
  markUntypedCall(rewrite, call);
  markShownResult(rewrite, call);
  if (rewrite.analysis.hasOldLibrary) convertAtBorder(rewrite, call);
  rewriteMock(rewrite, call);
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
