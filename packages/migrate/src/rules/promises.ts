import ts from "typescript";
import { onlyRejects, survivesClosure } from "../analysis/effects.js";
import { isUntyped, mayBeThenable, partsOf } from "../analysis/neverthrow.js";
import type { Edits } from "../edit/edits.js";
import { castTo, takeTypeArguments, typeText } from "./annotations.js";
import type { Rewrite } from "./rewrite.js";

/** Rewrites `fromPromise` and `fromSafePromise`. */
export function rewriteFromPromise(rewrite: Rewrite, call: ts.CallExpression): void {
  const { edits, names, types } = rewrite;
  const [promise = call, onThrow] = call.arguments;
  const [value] = types.typeArgumentsOf(types.of(call));
  const named = takeTypeArguments(rewrite, call);
  const task = names.value("Task", call);
  if (isInferredPromise(promise)) {
    const text = named[0] ?? (value && !isUntyped(value) ? typeText(rewrite, value, call) : undefined);
    if (text !== undefined) edits.insert(promise.expression.end, `<${text}>`);
  }
  const isLazy = onlyRejects(types, promise) && survivesClosure(types, promise);
  // Task.try would give `Awaited<T>`, which the compiler does not take for `T`.
  const isGeneric =
    value !== undefined && partsOf(value).some(({ flags }) => flags & ts.TypeFlags.Instantiable);

  const known = !onThrow && !isGeneric ? valueOfResolved(rewrite, promise) : undefined;

  if (known) {
    edits.replace(call.expression, `${task}.ok${named[0] === undefined ? "" : `<${named[0]}>`}`);
    keepOnly(edits, promise, known);
  } else if (onThrow && isLazy && !isGeneric) {
    edits.replace(call.expression, `${task}.try`);
    defer(rewrite, promise);
  } else {
    // Made at once, the promise sees the same variables, and a synchronous throw reaches the same caller.
    edits.replace(call.expression, `${task}.from`);
    if (isUntyped(types.checked(promise))) edits.wrap(promise, "Promise.resolve(", ")");
    rewrite.append(promise, `.then((value) => ${names.value("ok", call)}(value))`);
    if (isLazy) edits.wrap(promise, "() => ", "");
    if (onThrow) moveToCatchThrown(rewrite, call, promise, onThrow);
  }
  castTo(rewrite, call, "Task", named);
}

/** Rewrites `new ResultAsync(promise)`. */
export function rewriteNewResultAsync(rewrite: Rewrite, call: ts.NewExpression): void {
  const { edits, names, types } = rewrite;
  const named = takeTypeArguments(rewrite, call);
  const [promise] = call.arguments ?? [];
  edits.replace({ start: call.getStart(), end: call.expression.end }, `${names.value("Task", call)}.from`);
  if (!promise || !isInferredPromise(promise)) {
    castTo(rewrite, call, "Task", named);
    return;
  }
  const [value, error] =
    named.length > 0
      ? named
      : types.typeArgumentsOf(types.of(call)).map((type) => typeText(rewrite, type, call));
  if (value !== undefined && error !== undefined)
    edits.insert(promise.expression.end, `<${names.type("Result", call)}<${value}, ${error}>>`);
}

/** The `value` of `Promise.resolve(value)`, if it is no promise itself. */
function valueOfResolved({ types }: Rewrite, node: ts.Node): ts.Node | undefined {
  const [value] =
    ts.isCallExpression(node) && !node.typeArguments && node.expression.getText() === "Promise.resolve"
      ? node.arguments
      : [];
  return value && !isUntyped(types.of(value)) && !mayBeThenable(types.of(value)) ? value : undefined;
}

function moveToCatchThrown(
  { edits, file }: Rewrite,
  call: ts.CallExpression,
  promise: ts.Node,
  onThrow: ts.Node,
): void {
  const comma = { start: onThrow.pos - 1, end: onThrow.pos };
  const gap = file.text.slice(onThrow.pos, onThrow.getStart());
  const closing = /\r?\n[ \t]*(?=\)$)/.exec(call.getText())?.[0] ?? "";
  // The closing parenthesis gets a line of its own only if the promise has one.
  const isSpread = file.text.slice(promise.pos, promise.getStart()).includes("\n") && /^\s/.test(gap);
  if (gap === " ") edits.replace({ ...comma, end: comma.end + 1 }, ").catchThrown(");
  else edits.replace(comma, `${isSpread ? closing : ""}).catchThrown(`);
}

/** Whether the node is a `new Promise(…)` that had its type from the call around it. */
const isInferredPromise = (node: ts.Node): node is ts.NewExpression =>
  ts.isNewExpression(node) && !node.typeArguments && node.expression.getText() === "Promise";

/** Turns an expression into a function that gives it. Of `(async () => …)()`, that is the function inside. */
function defer({ edits }: Rewrite, node: ts.Node): void {
  const callee = ts.isCallExpression(node) && node.arguments.length === 0 ? node.expression : undefined;
  const inner = callee && ts.isParenthesizedExpression(callee) ? callee.expression : undefined;
  if (inner && ts.isArrowFunction(inner) && inner.parameters.length === 0) keepOnly(edits, node, inner);
  else edits.wrap(node, "() => ", "");
}

function keepOnly(edits: Edits, outer: ts.Node, inner: ts.Node): void {
  edits.replace({ start: outer.getStart(), end: inner.getStart() }, "");
  edits.replace({ start: inner.end, end: outer.end }, "");
}
