import {
  type ArrowFunctionExpression,
  type Function as FunctionNode,
  type Node,
  visitorKeys,
} from "oxc-parser";

export function childrenOf(node: Node): Node[] {
  // The parser's table names exactly the fields that hold nodes.
  const fields = node as unknown as Record<string, Node | (Node | null)[] | null | undefined>;
  return (visitorKeys[node.type] ?? []).flatMap((key) => fields[key] ?? []).filter((child) => child !== null);
}

export const isFunction = (node: Node): node is FunctionNode | ArrowFunctionExpression =>
  node.type === "FunctionExpression" ||
  node.type === "FunctionDeclaration" ||
  node.type === "ArrowFunctionExpression";

/** A node and all below it. It lists, but does not enter, a descendant for which `isBoundary` holds. */
export function nodesIn(root: Node, isBoundary: (node: Node) => boolean = () => false): Node[] {
  const nodes = [root];
  for (const node of nodes) {
    if (node === root || !isBoundary(node)) for (const child of childrenOf(node)) nodes.push(child);
  }
  return nodes;
}

/** Brackets and TypeScript's assertions, which do nothing at run time. */
export const isWrapper = (node: Node): node is Node & { expression: Node } =>
  node.type === "ParenthesizedExpression" ||
  node.type === "TSAsExpression" ||
  node.type === "TSSatisfiesExpression" ||
  node.type === "TSNonNullExpression" ||
  node.type === "TSTypeAssertion" ||
  node.type === "TSInstantiationExpression";

export const bare = (node: Node): Node => (isWrapper(node) ? bare(node.expression) : node);

/** The name of a property, if the source alone decides it. */
export function keyName(key: Node, computed: boolean): string | undefined {
  if (key.type === "Literal") return String(key.value);
  if (key.type === "PrivateIdentifier") return `#${key.name}`;
  return key.type === "Identifier" && !computed ? key.name : undefined;
}

export const isDirective = (node: Node): boolean =>
  node.type === "ExpressionStatement" && typeof node.directive === "string";
