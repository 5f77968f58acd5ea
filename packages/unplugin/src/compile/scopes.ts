import type { Node } from "oxc-parser";
import { childrenOf, isFunction, nodesIn } from "./syntax.js";

/** The names that a declaration or a pattern binds. Types do not count. */
export function namesBoundBy(node: Node | null | undefined): string[] {
  switch (node?.type) {
    case "Identifier":
      return [node.name];
    case "VariableDeclaration":
    case "ArrayPattern":
    case "ObjectPattern":
      return childrenOf(node).flatMap(namesBoundBy);
    case "Property":
      return namesBoundBy(node.value);
    case "AssignmentPattern":
      return namesBoundBy(node.left);
    case "RestElement":
      return namesBoundBy(node.argument);
    case "TSParameterProperty":
      return namesBoundBy(node.parameter);
    case "ExportNamedDeclaration":
      return namesBoundBy(node.declaration);
    case "TSQualifiedName":
      return namesBoundBy(node.left);
    case "VariableDeclarator":
    case "FunctionDeclaration":
    case "ClassDeclaration":
    case "TSEnumDeclaration":
    case "TSEnumMember":
    case "TSModuleDeclaration":
    case "TSImportEqualsDeclaration":
      return namesBoundBy(node.id);
    default:
      return [];
  }
}

/** The names that `var` hoists to this scope. Outside strict mode a function in a block is hoisted too. */
export const hoistedNames = (scope: Node): string[] =>
  nodesIn(scope, isFunction)
    .filter(
      (node) =>
        node.type === "FunctionDeclaration" || (node.type === "VariableDeclaration" && node.kind === "var"),
    )
    .flatMap(namesBoundBy);

/** The names that a node declares for the code inside it. */
export function namesDeclaredIn(scope: Node): string[] {
  if (isFunction(scope))
    return [...[scope.id, ...scope.params].flatMap(namesBoundBy), ...hoistedNames(scope)];
  switch (scope.type) {
    case "BlockStatement":
      return scope.body.flatMap(namesBoundBy);
    case "StaticBlock":
    case "TSModuleBlock":
      return [...scope.body.flatMap(namesBoundBy), ...hoistedNames(scope)];
    case "TSEnumBody":
      return scope.members.flatMap(namesBoundBy);
    case "SwitchStatement":
      return scope.cases.flatMap(({ consequent }) => consequent.flatMap(namesBoundBy));
    case "ForStatement":
      return scope.init?.type === "VariableDeclaration" ? namesBoundBy(scope.init) : [];
    case "ForInStatement":
    case "ForOfStatement":
      return scope.left.type === "VariableDeclaration" ? namesBoundBy(scope.left) : [];
    case "CatchClause":
      return namesBoundBy(scope.param);
    case "ClassExpression":
      return namesBoundBy(scope.id);
    default:
      return [];
  }
}

const declared = new WeakMap<Node, Set<string>>();

/** Whether `name`, used inside all of `ancestors`, may mean something other than the module's own binding. */
export const isShadowed = (name: string, ancestors: readonly Node[]): boolean =>
  ancestors.some((scope) => {
    const names = declared.get(scope) ?? new Set(namesDeclaredIn(scope));
    declared.set(scope, names);
    return names.has(name) || scope.type === "WithStatement";
  });

/** Whether `name` may be used as a variable anywhere in `root`. */
export function mentions(root: Node, name: string): boolean {
  if (root.type === "Identifier" || root.type === "JSXIdentifier") return root.name === name;
  if (root.type === "MemberExpression" && !root.computed) return mentions(root.object, name);
  if (root.type === "Property" && !root.computed) return mentions(root.value, name);
  return childrenOf(root).some((child) => mentions(child, name));
}
