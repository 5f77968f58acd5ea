import ts from "typescript";
import { onlyRejects, survivesClosure } from "../analysis/effects.js";
import { isUntyped, mayBeThenable, partsOf } from "../analysis/neverthrow.js";
import { unwrapped } from "../analysis/syntax.js";
import { castTo, takeTypeArguments, typeText } from "./annotations.js";
import type { Rewrite } from "./rewrite.js";

/** Rewrites `fromPromise` and `fromSafePromise`. */
export function rewriteFromPromise(rewrite: Rewrite, call: ts.CallExpression): void {
  const { edits, names, types } = rewrite;
  const [promise = call, onThrow] = call.arguments;
  const [value] = types.typeArgumentsOf(types.of(call));
  const named = takeTypeArguments(rewrite, call);
  const task = names.value("Task", call);
  keepPromiseType(rewrite, unwrapped(promise), named[0]);
  const isLazy = onlyRejects(types, promise) && survivesClosure(types, promise);
  // Task.try would give `Awaited<T>`, which the compiler does not take for `T`.
  const isGeneric =
    value !== undefined && partsOf(value).some(({ flags }) => flags & ts.TypeFlags.Instantiable);

  const known = !onThrow && !isGeneric ? valueOfResolved(rewrite, promise) : undefined;

  if (known) {
    edits.replace(call.expression, `${task}.ok${named[0] === undefined ? "" : `<${named[0]}>`}`);
    edits.replace({ start: promise.getStart(), end: known.getStart() }, "");
    edits.replace({ start: known.end, end: promise.end }, "");
  } else if (onThrow && isLazy && !isGeneric) {
    edits.replace(call.expression, `${task}.try`);
    edits.wrap(promise, "() => ", "");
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

/** `new Promise(…)` may have had its type from the call around it. */
function keepPromiseType(rewrite: Rewrite, node: ts.Node, named: string | undefined): void {
  if (!ts.isNewExpression(node) || node.typeArguments || node.expression.getText() !== "Promise") return;
  const [value] = rewrite.types.typeArgumentsOf(rewrite.types.of(node));
  const text = named ?? (value && !isUntyped(value) ? typeText(rewrite, value, node) : undefined);
  if (text !== undefined) rewrite.edits.insert(node.expression.end, `<${text}>`);
}
