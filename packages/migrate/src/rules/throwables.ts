import ts from "typescript";
import { isTimeless } from "../analysis/effects.js";
import { isUntyped, mayBeThenable, partsOf, returnTypesOf } from "../analysis/neverthrow.js";
import { freshName, isReassigned } from "../analysis/references.js";
import { isAsync, isCallee, isJavaScript } from "../analysis/syntax.js";
import { takeTypeArguments, typeText } from "./annotations.js";
import type { Rewrite } from "./rewrite.js";

/**
 * Without a mapper neverthrow gives what was thrown, where tworail would give a Thrown. It also takes that for
 * whatever type is named or expected, which tworail does only with a cast.
 */
function addMapper(
  rewrite: Rewrite,
  call: ts.CallExpression,
  wrapped: ts.Node,
  named: string | undefined,
): void {
  const { types, edits } = rewrite;
  const [returned] = returnTypesOf(types.of(call)).flatMap(partsOf);
  const inferred = returned && types.typeArgumentsOf(returned)[1];
  const type = inferred && !isUntyped(inferred) ? (named ?? typeText(rewrite, inferred, call)) : undefined;
  edits.wrap(wrapped, "", `, (error) => error${type === undefined ? "" : ` as ${type}`}`);
}

/** Removes the `()` that calls a wrapped function on the spot, and tells whether there was one. */
function takeImmediateCall({ edits, types }: Rewrite, call: ts.CallExpression, wrapped: ts.Node): boolean {
  const { parent } = call;
  if (!isCallee(call) || !ts.isCallExpression(parent) || parent.arguments.length > 0) return false;
  // Task.try passes an argument.
  const signatures = types.of(wrapped).getCallSignatures();
  if (signatures.some(({ parameters }) => parameters.length > 0)) return false;
  edits.replace({ start: call.end, end: parent.end }, "");
  return true;
}

export function rewriteFromThrowable(rewrite: Rewrite, call: ts.CallExpression): void {
  const { edits, names, types } = rewrite;
  const [wrapped = call, onThrow] = call.arguments;
  const errorType = takeTypeArguments(rewrite, call).at(-1);
  const method = takeImmediateCall(rewrite, call, wrapped) ? "try" : "safe";
  edits.replace(call.expression, `${names.value("Result", call)}.${method}`);
  if (!onThrow) addMapper(rewrite, call, wrapped, errorType);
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
  const { edits, names } = rewrite;
  const [wrapped = call, onThrow] = call.arguments;
  const attempt = `${names.value("Task", call)}.try`;
  const errorType = takeTypeArguments(rewrite, call).at(-1);
  if (onThrow) checkMapper(rewrite, onThrow);
  edits.replace(call.expression, attempt);
  if (!takeImmediateCall(rewrite, call, wrapped)) passArguments(rewrite, call, wrapped);
  if (!onThrow) addMapper(rewrite, call, wrapped, errorType);
}

/** Task.try takes a step without parameters, so the wrapped function must get its arguments in another way. */
function passArguments(rewrite: Rewrite, call: ts.CallExpression, wrapped: ts.Expression): void {
  const { edits, types, file } = rewrite;
  const onThrow = call.arguments[1];
  const outer = call.parent;
  if (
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
