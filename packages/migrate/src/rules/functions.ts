import ts from "typescript";
import { isTaskBlock } from "../analysis/blocks.js";
import { mayBeAsync, mayBeResult, mayBeThenable } from "../analysis/neverthrow.js";
import {
  callTaking,
  hasCleanupAround,
  type Invocation,
  isInlineFunction,
  returnerOf,
  unwrapped,
} from "../analysis/syntax.js";
import { castTo, keepOwnTypeArgument, takeTypeArguments, typeText } from "./annotations.js";
import { rewriteCombine } from "./combine.js";
import { rewriteInstanceTest } from "./instances.js";
import { rewriteFromPromise, rewriteNewResultAsync } from "./promises.js";
import type { Rewrite } from "./rewrite.js";
import { rewriteFromAsyncThrowable, rewriteFromThrowable } from "./throwables.js";

/** Rewrites a call of one of neverthrow's functions or constructors. */
export function rewriteApiCall(rewrite: Rewrite, call: Invocation, api: string): void {
  if (/^(ok|err)(Async)?$|^(Ok|Err)$/.test(api)) rewriteConstant(rewrite, call, api);
  else if (!ts.isCallExpression(call)) rewriteNewResultAsync(rewrite, call);
  else if (call.arguments.length === 0 || call.arguments.some(ts.isSpreadElement))
    rewrite.markUnconverted(call, api);
  else if (api.endsWith("Promise")) rewriteFromPromise(rewrite, call);
  else if (api.includes(".combine")) rewriteCombine(rewrite, call, api);
  else if (api === "Result.fromThrowable") rewriteFromThrowable(rewrite, call);
  else if (api === "ResultAsync.fromThrowable") rewriteFromAsyncThrowable(rewrite, call);
  else rewriteSafeTry(rewrite, call);
}

function constantName({ names }: Rewrite, api: string, at: ts.Node): string {
  const side = /^ok/i.test(api) ? "ok" : "err";
  return api.endsWith("Async") ? `${names.value("Task", at)}.${side}` : names.value(side, at);
}

function rewriteConstant(rewrite: Rewrite, call: Invocation, api: string): void {
  const { edits } = rewrite;
  const isOk = /^ok/i.test(api);
  const isTask = api.endsWith("Async");
  // A constant that holds the function is itself rewritten, where it is declared.
  const isAlias = isTask && rewrite.types.constantValueOf(call.expression) !== undefined;
  if (api !== "ok" && api !== "err" && !isAlias) {
    edits.replace({ start: call.getStart(), end: call.expression.end }, constantName(rewrite, api, call));
  }
  if (!isOk && call.arguments?.length === 0) edits.insert(call.arguments.pos, "undefined");

  const [value, error] = call.typeArguments ? takeTypeArguments(rewrite, call) : inferredTypes(rewrite, call);
  const [own, other] = isOk ? [value, error] : [error, value];
  if (own !== undefined && call.arguments?.length) edits.insert(call.expression.end, `<${own}>`);
  if (!call.typeArguments || other === "never" || value === undefined || error === undefined) return;
  // A callback's Task merges with the chain's types, but elsewhere other files may rely on what was named.
  const mayBeSeen = isTask && !isReturnedByCallback(call);
  if (mayBeSeen || rewrite.needsTypes(call))
    castTo(rewrite, call, isTask ? "Task" : "Result", [value, error]);
}

function isReturnedByCallback(node: ts.Node): boolean {
  const owner = returnerOf(node);
  return owner !== undefined && callTaking(owner) !== undefined;
}

/** The type that neverthrow inferred for a literal, where tworail's inference has led to an error. */
function inferredTypes(rewrite: Rewrite, call: Invocation): (string | undefined)[] {
  const { types } = rewrite;
  const [payload] = call.arguments ?? [];
  const isLiteral =
    payload &&
    (ts.isObjectLiteralExpression(payload) ||
      ts.isArrayLiteralExpression(payload) ||
      ts.isLiteralExpression(payload) ||
      ts.isTemplateExpression(payload) ||
      (ts.isToken(payload) && !ts.isIdentifier(payload)));
  if (!isLiteral || !rewrite.needsTypes(call)) return [];
  return types.typeArgumentsOf(types.of(call)).map((type) => typeText(rewrite, type, call));
}

function rewriteSafeTry(rewrite: Rewrite, call: ts.CallExpression): void {
  const { edits, names, types } = rewrite;
  const body = unwrapped(call.arguments[0] ?? call);
  const named = takeTypeArguments(rewrite, call);
  const isTask = mayBeThenable(types.of(call));
  if (isTaskBlock(types, body)) {
    edits.replace(call.expression, `${names.value("Task", call)}.gen`);
    edits.replace({ start: body.getStart(), end: body.getChildAt(1).getStart() }, "");
  } else {
    edits.replace(call.expression, `${names.value("Result", call)}.gen`);
    // An expression that makes the body, such as a call of `bind`, must not wait for the run.
    const isLazy = isInlineFunction(body) || ts.isIdentifier(body);
    if (isTask) edits.wrap(call, `${names.value("Task", call)}.from(${isLazy ? "() => " : ""}`, ")");
  }
  castTo(rewrite, call, isTask ? "Task" : "Result", named);
}

/** neverthrow abandons a generator at its first Err, and tworail closes it. */
export function markSkippedCleanup(rewrite: Rewrite, node: ts.YieldExpression): void {
  if (!node.expression || !hasCleanupAround(node)) return;
  const type = rewrite.types.of(node.expression);
  if (!mayBeAsync(type) && !mayBeResult(type) && !node.getText().endsWith(".safeUnwrap()")) return;
  rewrite.mark(node, "On an Err here, the enclosing finally or using now runs. neverthrow skipped it.");
}

/** Rewrites a mention of one of neverthrow's functions or classes that is not a call. */
export function rewriteApiMention(rewrite: Rewrite, node: ts.Node, api: string): void {
  if (rewriteInstanceTest(rewrite, node, api)) return;
  if (/^(ok|err)(Async)?$/.test(api)) rewriteConstantMention(rewrite, node, api);
  else rewrite.markUnconverted(node, api);
}

function rewriteConstantMention(rewrite: Rewrite, node: ts.Node, api: string): void {
  const { edits } = rewrite;
  const { parent } = node;
  const isOk = api.startsWith("ok");
  if (isCallbackWithArgument(rewrite, node)) {
    // As a bare callback, it would lose the type of what it is given.
    const parameter = isOk ? "value" : "error";
    edits.replace(node, `(${parameter}) => ${constantName(rewrite, api, node)}(${parameter})`);
  } else if (api.endsWith("Async")) {
    const key = ts.isShorthandPropertyAssignment(parent) ? `${node.getText()}: ` : "";
    edits.replace(node, key + constantName(rewrite, api, node));
  }
  if (ts.isTypeQueryNode(parent) || ts.isExpressionWithTypeArguments(parent))
    keepOwnTypeArgument(rewrite, parent, isOk ? "ok" : "err");
}

function isCallbackWithArgument({ types }: Rewrite, node: ts.Node): boolean {
  const expected = callTaking(node) && ts.isExpression(node) && types.checker.getContextualType(node);
  const [signature] = expected ? expected.getNonNullableType().getCallSignatures() : [];
  return signature !== undefined && signature.parameters.length > 0;
}
