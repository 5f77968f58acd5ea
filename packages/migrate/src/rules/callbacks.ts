import ts from "typescript";
import { isInert, neverThrows } from "../analysis/effects.js";
import { mayBeAsync, mayBeResult, mayBeThenable, partsOf, returnTypesOf } from "../analysis/neverthrow.js";
import { freshName } from "../analysis/references.js";
import { isAsync, isInlineFunction, type MethodCall, ownNodes, returnedBy } from "../analysis/syntax.js";
import type { Rewrite } from "./rewrite.js";

/** Rewrites `map`, `mapErr` or `asyncMap` of a ResultAsync, which await what their callback returns. */
export function awaitMapped(rewrite: Rewrite, call: MethodCall, side: "ok" | "err"): void {
  const { edits, names, types } = rewrite;
  const [callback = call] = call.arguments;
  const { name } = call.expression;
  const next = side === "ok" ? "andThen" : "orElse";
  const returned = returnTypesOf(types.of(callback));
  const isPromise = returned.some(mayBeThenable) || name.text === "asyncMap";

  if (isPromise && isInlineFunction(callback) && canReturnResult(rewrite, callback)) {
    edits.replace(name, next);
    if (!isAsync(callback)) edits.wrap(callback, "async ", "");
    for (const value of returnedBy(callback)) {
      const mayWait = mayBeThenable(types.of(value));
      const isComma = ts.isBinaryExpression(value) && value.operatorToken.kind === ts.SyntaxKind.CommaToken;
      if (isComma || (mayWait && !ts.isLeftHandSideExpression(value))) edits.wrap(value, "(", ")");
      edits.wrap(value, `${names.value(side, value)}(${mayWait ? "await " : ""}`, ")");
    }
    return;
  }
  if (name.text === "asyncMap") edits.replace(name, "map");
  if (isPromise || mayHidePromise(rewrite, callback, ts.TypeFlags.Any | ts.TypeFlags.Unknown)) {
    rewrite.append(call, `.${next}(async (pending) => ${names.value(side, call)}(await pending))`);
  } else if (mayHidePromise(rewrite, callback, ts.TypeFlags.TypeParameter)) {
    rewrite.mark(call, `If this callback can return a promise: ${name.text} no longer awaits it.`);
  }
}

/** Whether each way out of the callback is a `return` whose value can be awaited and wrapped in place. */
function canReturnResult({ types }: Rewrite, callback: ts.ArrowFunction | ts.FunctionExpression): boolean {
  const { body } = callback;
  const isUntypedValue = (value: ts.Node): boolean =>
    (types.of(value).flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.Instantiable)) !== 0 &&
    !ts.isAwaitExpression(value);
  if (callback.type || returnedBy(callback).some(isUntypedValue)) return false;
  if (!ts.isBlock(body)) return true;
  const last = body.statements.at(-1);
  const isPlain = (node: ts.Node): boolean =>
    !ts.isTryStatement(node) && !(ts.isReturnStatement(node) && !node.expression);
  return last !== undefined && ts.isReturnStatement(last) && ownNodes(body).every(isPlain);
}

/** Whether a callback returns, from a call, a value whose type says nothing. */
function mayHidePromise({ types }: Rewrite, callback: ts.Node, vague: ts.TypeFlags): boolean {
  const isVague = (type: ts.Type): boolean =>
    partsOf(type).some((part) => part.flags & vague && !part.getConstraint());
  if (!isInlineFunction(callback)) {
    const type = types.of(callback);
    const declaration = type.getCallSignatures()[0]?.declaration;
    const isOwnGeneric = declaration?.typeParameters !== undefined;
    return (
      !isOwnGeneric &&
      callback.getText() !== "JSON.parse" &&
      (isVague(type) || returnTypesOf(type).some(isVague))
    );
  }
  if (callback.type && !isVague(types.of(callback.type))) return false;
  return returnedBy(callback).some((value) => {
    if (!ts.isCallExpression(value) || !isVague(types.of(value))) return false;
    const callee = types.declarationCalledBy(value);
    const isStandard =
      callee !== undefined && /\/node_modules\/.*\/lib\.[\w.]+\.d\.ts$/.test(callee.getSourceFile().fileName);
    return !isStandard;
  });
}

/** Rewrites the callback of `andTee` or `orTee`, which swallow a throw and ignore a Result. */
export function swallowThrows(rewrite: Rewrite, callback: ts.Expression, isTask: boolean): void {
  const { edits, names, types } = rewrite;
  const returned = returnTypesOf(types.of(callback));
  const isPromise = returned.some(mayBeThenable);
  const run = !isInlineFunction(callback) && returned.some(mayBeAsync) ? ".run()" : "";
  if (run === "" && neverThrows(types, callback) && !(isTask && (isPromise || returned.some(mayBeResult))))
    return;
  const [signature] = types.of(callback).getCallSignatures();
  // An async function turns a throw into a rejection, which a plain Result never looked at.
  if (!isTask && isAsync(signature?.declaration ?? callback)) return;

  const before = `${names.value(isTask ? "Task" : "Result", callback)}.try(`;
  const after = isTask ? ").result()" : ")";
  // Result.try refuses a promise, so the callback's value must not reach it.
  const [open, close] = isTask ? ["", ""] : ["{ ", "; }"];
  if (
    ts.isArrowFunction(callback) &&
    !callback.type &&
    (isTask || !isPromise || !ts.isBlock(callback.body))
  ) {
    if (callback.modifiers)
      edits.replace({ start: callback.getStart(), end: callback.modifiers.end + 1 }, "");
    if (!ts.isBlock(callback.body)) edits.wrap(callback.body, open, close);
    edits.wrap(callback.body, `${before}${isAsync(callback) ? "async " : ""}() => `, after);
    return;
  }
  if (!isInert(types, callback))
    rewrite.mark(callback, "This callback is now made at each call, and no longer once.");
  const value = signature?.parameters.length === 0 ? "" : freshName("value", callback);
  if (isInlineFunction(callback)) edits.wrap(callback, "(", `)(${value})`);
  else rewrite.append(callback, `(${value})${run}`);
  edits.wrap(callback, `(${value}) => ${before}() => ${open}`, close + after);
}
