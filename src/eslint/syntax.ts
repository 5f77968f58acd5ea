import type { TSESTree } from "@typescript-eslint/utils";

type Node = TSESTree.Node;

/** @internal */
export type FunctionNode =
  TSESTree.FunctionDeclaration | TSESTree.FunctionExpression | TSESTree.ArrowFunctionExpression;

/**
 * Narrows a node by the name of its type. The enum of those names exists only in a package that we do not load.
 * @internal
 */
export function is<Name extends `${Node["type"]}`>(
  node: Node | null | undefined,
  ...names: Name[]
): node is Extract<Node, { type: Name }> {
  return names.includes(node?.type as Name);
}

/**
 * Whether a node only says something about the type of the expression in it.
 * @internal
 */
export const isAssertion = (
  node: Node | undefined,
): node is
  | TSESTree.TSAsExpression
  | TSESTree.TSSatisfiesExpression
  | TSESTree.TSNonNullExpression
  | TSESTree.TSTypeAssertion =>
  is(node, "TSAsExpression", "TSSatisfiesExpression", "TSNonNullExpression", "TSTypeAssertion");

/**
 * The nodes around `node`, innermost first, up to the edge of the code that runs with it: a function, a class field,
 * a static block, a namespace or the file. The edge comes last.
 * @internal
 */
export function ancestorsInBody(node: Node): Node[] {
  const ancestors: Node[] = [];
  for (let outer = node.parent; outer; outer = outer.parent) {
    ancestors.push(outer);
    if (isFunction(outer) || is(outer, "PropertyDefinition", "StaticBlock", "TSModuleBlock")) break;
  }
  return ancestors;
}

/** @internal */
export const isFunction = (node: Node | undefined): node is FunctionNode =>
  is(node, "FunctionDeclaration", "FunctionExpression", "ArrowFunctionExpression");

/** @internal */
export function enclosingFunction(node: Node): FunctionNode | undefined {
  const edge = ancestorsInBody(node).at(-1);
  return isFunction(edge) ? edge : undefined;
}

/**
 * Whether nothing receives the expression's value.
 * @internal
 */
export function isDiscarded(node: Node): boolean {
  const { parent } = node;
  if (is(parent, "ExpressionStatement")) return true;
  if (is(parent, "ForStatement")) return parent.init === node || parent.update === node;
  if (is(parent, "SequenceExpression")) return parent.expressions.at(-1) !== node || isDiscarded(parent);
  if (is(parent, "ConditionalExpression")) return parent.test !== node && isDiscarded(parent);
  if (!is(parent, "LogicalExpression")) return false;
  // In `stored && …` the left side is a test, and its value is still in the variable.
  const isStoredTest = parent.left === node && is(unwrapped(node), "Identifier", "MemberExpression");
  return !isStoredTest && isDiscarded(parent);
}

/**
 * The expression inside any assertions and optional chain.
 * @internal
 */
export function unwrapped(node: Node): Node {
  return is(node, "ChainExpression") || isAssertion(node) ? unwrapped(node.expression) : node;
}

/**
 * The expressions whose value a `?:`, `&&`, `||`, `??` or comma may pass on. Any other expression is its only branch.
 * @internal
 */
export function branchesOf(node: Node): Node[] {
  if (is(node, "ConditionalExpression")) return [node.consequent, node.alternate].flatMap(branchesOf);
  if (is(node, "SequenceExpression")) return node.expressions.slice(-1).flatMap(branchesOf);
  if (!is(node, "LogicalExpression")) return [node];
  // Our values are truthy, so `&&` never passes one on from its left.
  return (node.operator === "&&" ? [node.right] : [node.left, node.right]).flatMap(branchesOf);
}

/**
 * The parts of `receiver.name(…)`.
 * @internal
 */
export interface MethodCall {
  call: TSESTree.CallExpression;
  receiver: Node;
  method: TSESTree.Identifier;
}

/** @internal */
export function methodCall(node: Node | null | undefined): MethodCall | undefined {
  if (!is(node, "CallExpression") || !is(node.callee, "MemberExpression") || node.callee.computed)
    return undefined;
  const { object, property } = node.callee;
  return is(property, "Identifier") ? { call: node, receiver: object, method: property } : undefined;
}

/**
 * Whether `await` may be written at a node.
 * @internal
 */
export function canAwait(node: Node): boolean {
  const edge = ancestorsInBody(node).at(-1);
  return isFunction(edge) ? edge.async : is(edge, "Program") && edge.sourceType === "module";
}
