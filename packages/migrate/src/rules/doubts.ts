import ts from "typescript";
import { mayBeAsync, mayBeResult } from "../analysis/neverthrow.js";
import { type Invocation, lastName, receiverOf, withParentheses } from "../analysis/syntax.js";
import type { Types } from "../analysis/types.js";
import type { Rewrite } from "./rewrite.js";

/** Marks an untyped call that is awaited or dropped, and has the name of a function that now returns a Task. */
export function markUntypedCall(rewrite: Rewrite, call: ts.CallExpression): void {
  const { types } = rewrite;
  if (!(types.of(call.expression).flags & ts.TypeFlags.Any)) return;
  const declaration = types.symbolOf(call.expression)?.valueDeclaration;
  // The name of a parameter says nothing about the function that it holds.
  if (declaration && ts.isParameter(declaration)) return;
  const name = lastName(call.expression);
  const user = withParentheses(call).parent;
  const isFinal =
    ts.isAwaitExpression(user) ||
    ts.isExpressionStatement(user) ||
    ts.isVoidExpression(user) ||
    /^(then|match|unwrapOr)$/.test(lastName(user));
  const isChained = /^(andThen|orElse|mapErr)$/.test(name);
  if (mayBeAsync(types.of(call)) && types.assumed.has(call)) {
    rewrite.mark(call, `This ${name} is untyped, and was taken to return a Task, as the project's own does.`);
  } else if (isFinal && (isChained || types.functions.producers(name).length > 0)) {
    rewrite.mark(call, `The type of ${name} is unknown here. If it returns a Task, add .run().`);
  } else if (name === "match" && call.arguments.length === 2 && call.arguments.every(ts.isFunctionLike)) {
    rewrite.mark(
      call,
      "The type is unknown here. If this is a Result, pass the cases as match({ ok, err }).",
    );
  }
}

const SHOWS_FIELDS =
  /^(stringify|json|send|log|info|warn|error|debug|structuredClone|postMessage|keys|entries|values|String)$/;

function holdsResult(types: Types, node: ts.Node): boolean {
  if (ts.isObjectLiteralExpression(node))
    return node.properties.some((member) => holdsResult(types, valueOf(member)));
  const type = types.of(node);
  return (
    mayBeResult(type) || (types.checker.isArrayType(type) && types.typeArgumentsOf(type).some(mayBeResult))
  );
}

function valueOf(member: ts.ObjectLiteralElementLike): ts.Node {
  if (ts.isSpreadAssignment(member)) return member.expression;
  return ts.isPropertyAssignment(member) ? member.initializer : member.name;
}

/** Marks a Result that is printed, sent or compared field by field, as it now has an `ok` field. */
export function markShownResult(rewrite: Rewrite, call: Invocation): void {
  const { types } = rewrite;
  const name = lastName(call.expression);
  const receiver = receiverOf(call);
  const [first] = call.arguments ?? [];
  const isShown = SHOWS_FIELDS.test(name) && (call.arguments ?? []).some((node) => holdsResult(types, node));
  const comparesFields =
    name.endsWith("Snapshot") ||
    (/^to(Strict)?Equal$/.test(name) && first !== undefined && ts.isObjectLiteralExpression(first));
  const subject =
    comparesFields && receiver && ts.isCallExpression(receiver) ? receiver.arguments[0] : undefined;
  if (isShown || (subject && holdsResult(types, subject))) {
    rewrite.mark(
      call,
      "A Result now has an `ok` field beside `value` or `error`, and prints as Ok(…) or Err(…).",
    );
  }
}

/** Marks `"ok" in result` and `"then" in resultAsync`. */
export function markMemberTest(rewrite: Rewrite, test: ts.BinaryExpression): void {
  const type = rewrite.types.of(test.right);
  const key = ts.isStringLiteralLike(test.left) ? test.left.text : "";
  if ((key === "ok" && mayBeResult(type)) || (key === "then" && mayBeAsync(type)))
    rewrite.mark(test, `A Result now has "ok", and a Task has no "then", so this test gives another answer.`);
}
