import ts from "typescript";
import { mayBeResult, partsOf } from "../analysis/neverthrow.js";
import { callTaking, isMethodCall, lastName, ownNodes } from "../analysis/syntax.js";
import type { Rewrite } from "./rewrite.js";

/** Rewrites a test for one of neverthrow's classes, and tells whether the mention of the class was one. */
export function rewriteInstanceTest(rewrite: Rewrite, mention: ts.Node, api: string): boolean {
  if (!/^(Ok|Err|ResultAsync)$/.test(api)) return false;
  const { parent } = mention;
  if (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword) {
    return rewriteOperator(rewrite, parent, api);
  }
  return rewriteMatcher(rewrite, mention, api);
}

function rewriteOperator({ edits, names }: Rewrite, test: ts.BinaryExpression, api: string): boolean {
  const { left, parent } = test;
  if (api === "ResultAsync") {
    edits.replace({ start: left.end, end: test.end }, "");
    edits.wrap(test, `${names.value("Task", test)}.is(`, ")");
    return true;
  }
  // The operand is about to be written twice.
  if (ownNodes(left).some((node) => ts.isCallExpression(node) || ts.isAwaitExpression(node))) return false;
  const text = left.getText();
  const check = `${names.value("Result", test)}.is(${text}) && ${text}.is${api}()`;
  const isOperand = ts.isBinaryExpression(parent) && parent.operatorToken.getText() !== "&&";
  edits.replace(test, isOperand ? `(${check})` : check);
  return true;
}

/** Turns `expect(result).toBeInstanceOf(Ok)` into `expect(result.isOk()).toBe(true)`. */
function rewriteMatcher(rewrite: Rewrite, mention: ts.Node, api: string): boolean {
  const { edits, names, types } = rewrite;
  const matcher = callTaking(mention);
  if (!matcher || !isMethodCall(matcher) || lastName(matcher.expression) !== "toBeInstanceOf") return false;
  const receiver = matcher.expression.expression;
  const assertion =
    ts.isPropertyAccessExpression(receiver) && receiver.name.text === "not" ? receiver.expression : receiver;
  const subject = ts.isCallExpression(assertion) ? assertion.arguments[0] : undefined;
  if (!subject) return false;
  if (api === "ResultAsync") edits.wrap(subject, `${names.value("Task", subject)}.is(`, ")");
  else if (partsOf(types.of(subject)).every(mayBeResult)) rewrite.append(subject, `.is${api}()`);
  else return false;
  edits.replace({ start: matcher.expression.name.getStart(), end: matcher.end }, "toBe(true)");
  return true;
}
