import ts from "typescript";
import { MEMBERS } from "./neverthrow.js";
import { isAssigned, isAssignment, isInvocation, isWrapper } from "./syntax.js";

/** Whether the node is `expect(…)`, or a matcher on it. */
export function isAssertion(node: ts.Node): boolean {
  if (!ts.isCallExpression(node) && !ts.isPropertyAccessExpression(node)) return false;
  return (
    (ts.isCallExpression(node) && ts.isIdentifier(node.expression) && node.expression.text === "expect") ||
    isAssertion(node.expression)
  );
}

/** Whether the node is the `a` of `a.b`, where `b` shows that it is none of neverthrow's values or classes. */
export const isOtherObject = (node: ts.Node): boolean =>
  ts.isPropertyAccessExpression(node.parent) &&
  node.parent.expression === node &&
  !MEMBERS.test(node.parent.name.text);

/** Whether the node uses a name, and does not declare it or pick a member by it. */
export function isReference(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node)) return true;
  if (ts.isQualifiedName(node)) return ts.isTypeQueryNode(parent);
  if (!ts.isIdentifier(node)) return false;
  if (ts.isShorthandPropertyAssignment(parent) || ts.isTypeQueryNode(parent)) return true;
  if (ts.isExpressionWithTypeArguments(parent)) return true;
  const isName =
    ("name" in parent && parent.name === node) || ("propertyName" in parent && parent.propertyName === node);
  return (
    !isName &&
    !ts.isTypeNode(parent) &&
    !ts.isQualifiedName(parent) &&
    !("label" in parent) &&
    !("tagName" in parent)
  );
}

/** Whether the node gives a value of its own, unlike a conditional, which gives one of its operands. */
export function isValue(node: ts.Node): node is ts.Expression {
  if (ts.isSourceFile(node) || ts.isQualifiedName(node) || ts.isTypeNode(node.parent)) return false;
  if (isReference(node)) return !isAssigned(node);
  const isCast = isWrapper(node) && !ts.isParenthesizedExpression(node);
  return (
    isInvocation(node) ||
    isCast ||
    ts.isTaggedTemplateExpression(node) ||
    (isAssignment(node) && !ts.isExpressionStatement(node.parent))
  );
}
