import ts from "typescript";
import { isReassigned } from "./references.js";
import {
  hasBody,
  type Invocation,
  isAssignment,
  isAsync,
  isInvocation,
  isWait,
  lastName,
  ownNodes,
  receiverOf,
  returnedBy,
  unwrapped,
} from "./syntax.js";
import type { Types } from "./types.js";

/** Platform functions that report every failure by rejecting. */
const REJECTING_FILE =
  /\/(@types\/node\/.*(promises|fetch)|undici-types\/fetch|lib\.(dom|webworker))\.d\.ts$/;
const HARMLESS_CALL = /^(String|Number|Boolean|Math\.\w+|Array\.isArray|Object\.(keys|values|entries))$/;

function isHarmless(types: Types, call: Invocation): boolean {
  const callee = call.expression.getText();
  if (ts.isNewExpression(call)) return /^(Map|Set|\w*Error)$/.test(callee);
  return HARMLESS_CALL.test(callee) || /^(ok|err)(Async)?$/.test(types.apiCalledBy(call));
}

/** Whether evaluating the node does nothing but give a value. */
export function isInert(types: Types, node: ts.Node): boolean {
  return ownNodes(node).every((inner) => {
    if (isInvocation(inner)) return isHarmless(types, inner);
    return !isEffect(inner);
  });
}

function isEffect(node: ts.Node): boolean {
  if (ts.isPrefixUnaryExpression(node)) return /^(\+\+|--)/.test(node.getText());
  return (
    isWait(node) ||
    isAssignment(node) ||
    ts.isPostfixUnaryExpression(node) ||
    ts.isDeleteExpression(node) ||
    ts.isTaggedTemplateExpression(node)
  );
}

/** Whether the node means the same, to the program and to the compiler, when it is moved into a closure. */
export function survivesClosure(types: Types, node: ts.Node): boolean {
  return ownNodes(node).every((inner) => {
    if (isEffect(inner)) return false;
    if (ts.isIdentifier(inner)) return !isReassigned(types, inner);
    if (!ts.isPropertyAccessExpression(inner)) return true;
    // A closure forgets that a property was narrowed.
    const symbol = types.checker.getSymbolAtLocation(inner);
    const declared = symbol && types.checker.getTypeOfSymbol(symbol);
    return !declared?.isUnion() || declared === types.of(inner);
  });
}

/** Whether it makes no difference when the node is evaluated. */
export const isTimeless = (types: Types, node: ts.Node): boolean =>
  isInert(types, node) && survivesClosure(types, node);

/** Whether a call is an `unwrapOr` whose fallback must be evaluated before the work has ended. */
export const hasEagerFallback = (types: Types, call: ts.Node): boolean =>
  ts.isCallExpression(call) &&
  lastName(call.expression) === "unwrapOr" &&
  !call.arguments.every((node) => isTimeless(types, node));

/** Whether an expression that gives a promise can only reject, and never throw. */
export function onlyRejects(types: Types, expression: ts.Node, depth = 3): boolean {
  const node = unwrapped(expression);
  if (ts.isConditionalExpression(node)) {
    return (
      isInert(types, node.condition) &&
      [node.whenTrue, node.whenFalse].every((arm) => onlyRejects(types, arm, depth))
    );
  }
  if (!isInvocation(node)) return false;
  const isSafe = (operand: ts.Node): boolean =>
    ts.isArrayLiteralExpression(operand)
      ? operand.elements.every(isSafe)
      : isInert(types, operand) || onlyRejects(types, operand, depth);
  const receiver = receiverOf(node);
  if (!(node.arguments ?? []).every(isSafe)) return false;
  if (receiver && /^(then|catch|finally)$/.test(lastName(node.expression)))
    return onlyRejects(types, receiver, depth);
  if (!isInert(types, node.expression)) return false;
  if (lastName(receiver ?? node.expression) === "Promise") return true;

  const callee = types.declarationCalledBy(node);
  if (!callee) return node.expression.kind === ts.SyntaxKind.ImportKeyword;
  if (isAsync(callee) || REJECTING_FILE.test(callee.getSourceFile().fileName)) return true;
  if (depth === 0 || !hasBody(callee) || (ts.isBlock(callee.body) && callee.body.statements.length !== 1))
    return false;
  const [returned] = returnedBy(callee);
  const isWholeBody = returned === callee.body || returned?.parent.parent === callee.body;
  return returned !== undefined && isWholeBody && onlyRejects(types, returned, depth - 1);
}

/** Whether calling a function cannot throw, as far as its text shows. */
export function neverThrows(types: Types, callback: ts.Node, depth = 2): boolean {
  if (/^console\.\w+$/.test(callback.getText())) return true;
  const declaration = types.of(callback).getCallSignatures()[0]?.declaration;
  if (depth === 0 || !hasBody(declaration)) return false;
  return ownNodes(declaration.body).every((node) => {
    if (!isInvocation(node))
      return !ts.isThrowStatement(node) && !isWait(node) && !ts.isNonNullExpression(node);
    const receiver = receiverOf(node);
    const isPush =
      receiver && lastName(node.expression) === "push" && types.checker.isArrayType(types.of(receiver));
    return isPush === true || isHarmless(types, node) || neverThrows(types, node.expression, depth - 1);
  });
}
