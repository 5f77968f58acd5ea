import ts from "typescript";
import { isTimeless } from "../analysis/effects.js";
import { mayBeThenable, partsOf, returnTypesOf } from "../analysis/neverthrow.js";
import { freshName, isReassigned } from "../analysis/references.js";
import { isAsync, isCallee, isJavaScript } from "../analysis/syntax.js";
import { takeTypeArguments } from "./annotations.js";
import type { Rewrite } from "./rewrite.js";

/** Without a mapper neverthrow gives what was thrown, where tworail would give a Thrown. */
const AS_THROWN = ", (error) => error";

/** Removes the `()` that calls a wrapped function on the spot, and tells whether there was one. */
function takeImmediateCall({ edits, types }: Rewrite, call: ts.CallExpression, wrapped: ts.Node): boolean {
  const { parent } = call;
  if (!isCallee(call) || !ts.isCallExpression(parent) || parent.arguments.length > 0) return false;
  // Task.try passes an argument.
  if (
    types
      .of(wrapped)
      .getCallSignatures()
      .some(({ parameters }) => parameters.length > 0)
  )
    return false;
  edits.replace({ start: call.end, end: parent.end }, "");
  return true;
}

export function rewriteFromThrowable(rewrite: Rewrite, call: ts.CallExpression): void {
  const { edits, names, types } = rewrite;
  const [wrapped = call, onThrow] = call.arguments;
  takeTypeArguments(rewrite, call);
  const method = takeImmediateCall(rewrite, call, wrapped) ? "try" : "safe";
  edits.replace(call.expression, `${names.value("Result", call)}.${method}`);
  if (!onThrow) edits.wrap(wrapped, "", AS_THROWN);
  else checkMapper(rewrite, onThrow);
  if (returnTypesOf(types.of(wrapped)).some(mayBeThenable)) {
    rewrite.mark(
      call,
      `Result.${method} throws if the function is asynchronous. neverthrow put the promise in an Ok and missed its rejection. Use Task.try.`,
    );
  }
}

function checkMapper(rewrite: Rewrite, onThrow: ts.Expression): void {
  const isOptional = partsOf(rewrite.types.of(onThrow)).some(({ flags }) => flags & ts.TypeFlags.Undefined);
  if (!isOptional) return;
  if (onThrow.getText() === "undefined") rewrite.edits.replace(onThrow, "(error) => error");
  else rewrite.edits.wrap(onThrow, "(", ") ?? ((error: unknown) => error)");
}

export function rewriteFromAsyncThrowable(rewrite: Rewrite, call: ts.CallExpression): void {
  const { edits, names, types, file } = rewrite;
  const [wrapped = call, onThrow] = call.arguments;
  const attempt = `${names.value("Task", call)}.try`;
  takeTypeArguments(rewrite, call);
  if (onThrow) checkMapper(rewrite, onThrow);
  edits.replace(call.expression, attempt);

  const outer = call.parent;
  if (takeImmediateCall(rewrite, call, wrapped)) {
    // The function is the step, as it stands.
  } else if (
    isCallee(call) &&
    ts.isCallExpression(outer) &&
    !ts.isArrowFunction(wrapped) &&
    [wrapped, ...outer.arguments].every((node) => isTimeless(types, node))
  ) {
    const args = { start: call.end, end: outer.end };
    rewrite.append(wrapped, edits.textOf(args));
    edits.wrap(wrapped, "() => ", "");
    edits.replace(args, "");
  } else if (ts.isArrowFunction(wrapped) && (!onThrow || !hidesNames(wrapped, onThrow))) {
    // The parameters move out, in front of Task.try.
    const parameters = {
      start: wrapped.modifiers?.end ?? wrapped.getStart(),
      end: wrapped.type ? wrapped.type.pos - 1 : wrapped.equalsGreaterThanToken.pos,
    };
    const text = edits.textOf(parameters).trim();
    edits.replace(parameters, isAsync(wrapped) ? " ()" : "()");
    toFunction(rewrite, call, text);
  } else if (ts.isIdentifier(wrapped) ? !isReassigned(types, wrapped) : /^[\w$.]+$/.test(wrapped.getText())) {
    const args = freshName("args", call);
    edits.wrap(wrapped, "() => ", `(...${args})`);
    toFunction(
      rewrite,
      call,
      isJavaScript(file) ? `(...${args})` : `(...${args}: Parameters<typeof ${wrapped.getText()}>)`,
    );
  } else {
    rewrite.mark(
      call,
      "This now gives a Task, not a function. Write (…) => Task.try(() => call(…), onThrow).",
    );
  }
  if (!onThrow) edits.wrap(wrapped, "", AS_THROWN);
}

function hidesNames({ parameters }: ts.ArrowFunction, other: ts.Node): boolean {
  const declared = parameters.flatMap(({ name }) => name.getText().match(/[\w$]+/g) ?? []);
  return declared.some((name) => freshName(name, other) !== name);
}

function toFunction(rewrite: Rewrite, call: ts.CallExpression, parameters: string): void {
  rewrite.edits.wrap(call, `${parameters} => `, "");
  const { parent } = call;
  const standsAlone =
    ts.isVariableDeclaration(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isPropertyDeclaration(parent) ||
    ts.isReturnStatement(parent) ||
    ts.isArrowFunction(parent);
  if (!standsAlone) rewrite.enclose(call, "(", ")");
}
