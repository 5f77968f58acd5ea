import ts from "typescript";
import { mayBeAsync, partsOf } from "../analysis/neverthrow.js";
import { enclosingFunction, type Invocation, isJavaScript, withParentheses } from "../analysis/syntax.js";
import type { Span } from "../edit/edits.js";
import type { Rewrite } from "./rewrite.js";

type TypeUse = ts.TypeReferenceNode | ts.ImportTypeNode;

/** Rewrites `ResultAsync<T, E>`, `Ok<T, E>`, `Err<T, E>` and the types that await a ResultAsync. */
export function rewriteType(rewrite: Rewrite, node: TypeUse): void {
  const { types, edits, names } = rewrite;
  const name = ts.isTypeReferenceNode(node) ? node.typeName : node.qualifier;
  if (!name) return;
  const exported = types.exportOf(
    types.checker.getSymbolAtLocation(ts.isQualifiedName(name) ? name.right : name),
  );
  const [first] = node.typeArguments ?? [];

  if (exported === "ResultAsync" && ts.isImportTypeNode(node)) {
    const isDirect = node.argument.getText().slice(1, -1) === "neverthrow";
    if (isDirect) edits.replace(name, isAwaited(node) ? "Result" : "Task");
    else edits.replace({ start: node.getStart(), end: name.end }, names.type("Task", node));
  } else if (exported === "ResultAsync") {
    edits.replace(name, names.type(isAwaited(node) ? "Result" : "Task", node));
  } else if (exported === "Ok" || exported === "Err") {
    keepOwnTypeArgument(rewrite, node, exported === "Ok" ? "ok" : "err");
  } else if (first && /^(Awaited|Promise)$/.test(name.getText())) {
    rewriteAwaited(rewrite, node, first, name.getText() === "Awaited");
  }
}

/** neverthrow's Ok and Err name the types of both sides, and tworail's only that of their own. */
export function keepOwnTypeArgument(
  { edits }: Rewrite,
  node: ts.NodeWithTypeArguments,
  side: "ok" | "err",
): void {
  const [value, error] = node.typeArguments ?? [];
  if (!value || !error) return;
  if (side === "ok") edits.replace({ start: value.end, end: error.end }, "");
  else edits.replace({ start: value.getStart(), end: error.getStart() }, "");
}

/** Whether a type is that of a promise's value, where a ResultAsync has always become a Result. */
function isAwaited({ parent }: ts.Node): boolean {
  if (ts.isUnionTypeNode(parent)) return isAwaited(parent);
  return ts.isTypeReferenceNode(parent) && /^(Awaited|Promise)$/.test(parent.typeName.getText());
}

function rewriteAwaited(
  rewrite: Rewrite,
  node: TypeUse,
  argument: ts.TypeNode,
  replacesWhole: boolean,
): void {
  const { types, edits, names } = rewrite;
  const type = types.checker.getTypeFromTypeNode(argument);
  const isSpeltOut =
    ts.isTypeReferenceNode(argument) && types.exportOf(types.symbolOf(argument.typeName)) !== undefined;
  if (isSpeltOut || ts.isImportTypeNode(argument) || !partsOf(type).every(mayBeAsync)) return;
  const task = edits.textOf(argument);
  const [result, value, error] = (["Result", "OkOf", "ErrOf"] as const).map((name) => names.type(name, node));
  edits.replace(replacesWhole ? node : argument, `${result}<${value}<${task}>, ${error}<${task}>>`);
}

/** The span of a call's `<…>`. */
function typeArgumentSpan({ typeArguments, expression }: Invocation, text: string): Span | undefined {
  return typeArguments && { start: expression.end, end: text.indexOf(">", typeArguments.end) + 1 };
}

/** Removes a call's type arguments, and gives their text. */
export function takeTypeArguments({ edits, file }: Rewrite, call: Invocation): string[] {
  const texts = call.typeArguments?.map((argument) => edits.textOf(argument)) ?? [];
  const span = typeArgumentSpan(call, file.text);
  if (span) edits.replace(span, "");
  return texts;
}

/** Whether an annotation already says what type an expression has. */
function isAnnotated(node: ts.Node): boolean {
  const { parent } = withParentheses(node);
  if (ts.isConditionalExpression(parent)) return isAnnotated(parent);
  if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent))
    return enclosingFunction(node)?.type !== undefined;
  return ts.isAssertionExpression(parent) || (ts.isVariableDeclaration(parent) && parent.type !== undefined);
}

/** Keeps the types that a call named, which its counterpart has no type parameters for. */
export function castTo(
  rewrite: Rewrite,
  node: ts.Node,
  type: "Task" | "Result",
  [value, error]: string[],
): void {
  if (value === undefined || error === undefined || isAnnotated(node)) return;
  const cast = ` as ${rewrite.names.type(type, node)}<${value}, ${error}>`;
  const isOperand = ts.isPropertyAccessExpression(node.parent) || ts.isAwaitExpression(node.parent);
  if (isOperand || (type === "Task" && rewrite.analysis.fates.ofValue(node).kind !== "passed"))
    rewrite.enclose(node, "(", `${cast})`);
  else rewrite.edits.wrap(node, "", cast);
}

/** A type as source text that is valid at a node, if it is short enough to read. */
export function typeText({ types, file }: Rewrite, type: ts.Type, at: ts.Node): string | undefined {
  if (isJavaScript(file)) return undefined;
  const flags = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseFullyQualifiedType;
  // eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- the compiler's flags are made to be combined
  const text = types.checker.typeToString(type, at, flags);
  return text.length > 200 || /import\("(\/|\w:)|neverthrow|\b(ResultAsync|Ok|Err)</.test(text)
    ? undefined
    : text;
}
