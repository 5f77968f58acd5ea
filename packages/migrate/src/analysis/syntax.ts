import ts from "typescript";

export type InlineFunction = ts.ArrowFunction | ts.FunctionExpression;
export type Invocation = ts.CallExpression | ts.NewExpression;
export type MethodCall = ts.CallExpression & { readonly expression: ts.PropertyAccessExpression };
type Wrapper =
  ts.ParenthesizedExpression | ts.AssertionExpression | ts.SatisfiesExpression | ts.NonNullExpression;

export const isInlineFunction = (node: ts.Node): node is InlineFunction =>
  ts.isArrowFunction(node) || ts.isFunctionExpression(node);

export const isInvocation = (node: ts.Node): node is Invocation =>
  ts.isCallExpression(node) || ts.isNewExpression(node);

export const isMethodCall = (node: ts.Node): node is MethodCall =>
  ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression);

/** Parentheses, and the operators that exist only for the compiler. */
export const isWrapper = (node: ts.Node): node is Wrapper =>
  ts.isParenthesizedExpression(node) ||
  ts.isAssertionExpression(node) ||
  ts.isSatisfiesExpression(node) ||
  ts.isNonNullExpression(node);

export const unwrapped = (node: ts.Node): ts.Node => (isWrapper(node) ? unwrapped(node.expression) : node);

export const withParentheses = (node: ts.Node): ts.Node =>
  ts.isParenthesizedExpression(node.parent) ? withParentheses(node.parent) : node;

export const isAsync = (node: ts.Node): boolean =>
  ts.canHaveModifiers(node) &&
  (ts.getModifiers(node) ?? []).some(({ kind }) => kind === ts.SyntaxKind.AsyncKeyword);

export const isAssignment = (node: ts.Node): node is ts.AssignmentExpression<ts.AssignmentOperatorToken> =>
  ts.isBinaryExpression(node) &&
  node.operatorToken.kind >= ts.SyntaxKind.FirstAssignment &&
  node.operatorToken.kind <= ts.SyntaxKind.LastAssignment;

export const isAssigned = (node: ts.Node): boolean => isAssignment(node.parent) && node.parent.left === node;

export const isCallee = (node: ts.Node): boolean =>
  isInvocation(node.parent) && node.parent.expression === node;

export const isWait = (node: ts.Node): boolean =>
  ts.isAwaitExpression(node) || ts.isYieldExpression(node) || node.kind === ts.SyntaxKind.AwaitKeyword;

export const hasBody = (node: ts.Node | undefined): node is ts.FunctionLikeDeclaration & { body: ts.Node } =>
  node !== undefined && ts.isFunctionLike(node) && "body" in node && node.body !== undefined;

export const enclosingFunction = (node: ts.Node): ts.FunctionLikeDeclaration | undefined =>
  ts.findAncestor(node.parent, hasBody);

/** The last name in `f`, `a.f` or `a["f"]`. */
export function lastName(node: ts.Node): string {
  if (ts.isPropertyAccessExpression(node)) return node.name.text;
  if (ts.isElementAccessExpression(node) && ts.isStringLiteralLike(node.argumentExpression)) {
    return node.argumentExpression.text;
  }
  return ts.isIdentifier(node) ? node.text : "";
}

/** The object before the dot of a method call. */
export const receiverOf = (node: ts.Node): ts.Expression | undefined =>
  ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression)
    ? node.expression.expression
    : undefined;

/** The call that takes the node as an argument. */
export function callTaking(node: ts.Node): Invocation | undefined {
  const outer = withParentheses(node);
  return isInvocation(outer.parent) && !isCallee(outer) ? outer.parent : undefined;
}

/** The node and all below it. What is inside a function is left out, as it runs at another time. */
export function ownNodes(node: ts.Node): ts.Node[] {
  return allNodes(node, (inner) => !ts.isFunctionLike(inner));
}

export function allNodes(node: ts.Node, enters: (node: ts.Node) => boolean = () => true): ts.Node[] {
  const nodes: ts.Node[] = [];
  const visit = (inner: ts.Node): void => {
    nodes.push(inner);
    if (enters(inner)) inner.forEachChild(visit);
  };
  visit(node);
  return nodes;
}

export function returnedBy({ body }: { body: ts.Node }): ts.Node[] {
  if (!ts.isBlock(body)) return [body];
  return ownNodes(body).flatMap((node) =>
    ts.isReturnStatement(node) && node.expression ? [node.expression] : [],
  );
}

/** The function that returns the node, directly or as an arm of a conditional. */
export function returnerOf(node: ts.Node): ts.FunctionLikeDeclaration | undefined {
  const { parent } = withParentheses(node);
  if (ts.isConditionalExpression(parent)) return returnerOf(parent);
  return ts.isReturnStatement(parent) || ts.isArrowFunction(parent) ? enclosingFunction(node) : undefined;
}

/** The nodes that enclose this one within its function, innermost first. */
export function ancestorsInFunction(node: ts.Node): ts.Node[] {
  const { parent } = node;
  return ts.isSourceFile(parent) || ts.isFunctionLike(parent) ? [] : [parent, ...ancestorsInFunction(parent)];
}

/** The `try` statements of the node's function that guard it. */
export const guardsOf = (node: ts.Node): ts.TryStatement[] =>
  ancestorsInFunction(node)
    .filter(ts.isTryStatement)
    .filter(({ tryBlock }) => node.end <= tryBlock.end);

export const isUsing = (node: ts.Node): boolean =>
  ts.isVariableDeclarationList(node) && (node.flags & ts.NodeFlags.Using) !== 0;

/** Whether a `finally` or a `using` does something when the function is left at this node. */
export function hasCleanupAround(node: ts.Node): boolean {
  const disposes = (statement: ts.Statement): boolean =>
    ts.isVariableStatement(statement) && isUsing(statement.declarationList);
  return ancestorsInFunction(node).some(
    (outer) =>
      (ts.isTryStatement(outer) && outer.finallyBlock !== undefined) ||
      (ts.isBlock(outer) && outer.statements.some(disposes)),
  );
}

export const isJavaScript = (file: ts.SourceFile): boolean => /\.[cm]?jsx?$/.test(file.fileName);
