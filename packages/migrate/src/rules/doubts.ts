import ts from "typescript";
import {
  isFromLibrary,
  mayBeAsync,
  mayBeResult,
  returnsAsync,
  returnTypesOf,
} from "../analysis/neverthrow.js";
import { type Invocation, lastName, receiverOf, withParentheses } from "../analysis/syntax.js";
import type { Rewrite } from "./rewrite.js";

/** Marks an untyped call that is awaited or dropped, and has the name of a function that now returns a Task. */
export function markUntypedCall(rewrite: Rewrite, call: ts.CallExpression): void {
  const { types } = rewrite;
  if (!(types.of(call.expression).flags & ts.TypeFlags.Any)) return;
  const declaration = types.symbolOf(call.expression)?.valueDeclaration;
  // The name of a parameter says nothing about the function that it holds.
  if (declaration && ts.isParameter(declaration)) return;
  const name = lastName(call.expression);
  const user = withParentheses(call).parent;
  const isFinal =
    ts.isAwaitExpression(user) ||
    ts.isExpressionStatement(user) ||
    ts.isVoidExpression(user) ||
    /^(then|match|unwrapOr)$/.test(lastName(user));
  const isChained = /^(andThen|orElse|mapErr)$/.test(name);
  if (mayBeAsync(types.of(call)) && types.assumed.has(call)) {
    rewrite.mark(call, `This ${name} is untyped, and was taken to return a Task, as the project's own does.`);
  } else if (isFinal && (isChained || types.functions.producers(name).length > 0)) {
    rewrite.mark(call, `The type of ${name} is unknown here. If it returns a Task, add .run().`);
  } else if (name === "match" && call.arguments.length === 2 && call.arguments.every(ts.isFunctionLike)) {
    rewrite.mark(
      call,
      "The type is unknown here. If this is a Result, pass the cases as match({ ok, err }).",
    );
  }
}

const SHOWS_FIELDS =
  /^(stringify|json|send|log|info|warn|error|debug|structuredClone|postMessage|keys|entries|values|String)$/;

/** Marks a Result that is printed, sent or compared field by field, as it now has an `ok` field. */
export function markShownResult(rewrite: Rewrite, call: Invocation): void {
  const { types } = rewrite;
  const holdsResult = (node: ts.Node): boolean => {
    if (ts.isObjectLiteralExpression(node)) {
      return node.properties.some((property) =>
        holdsResult(
          ts.isSpreadAssignment(property)
            ? property.expression
            : ts.isPropertyAssignment(property)
              ? property.initializer
              : property.name,
        ),
      );
    }
    const type = types.of(node);
    return (
      mayBeResult(type) || (types.checker.isArrayType(type) && types.typeArgumentsOf(type).some(mayBeResult))
    );
  };
  const name = lastName(call.expression);
  const receiver = receiverOf(call);
  const [first] = call.arguments ?? [];
  const isShown = SHOWS_FIELDS.test(name) && (call.arguments ?? []).some(holdsResult);
  const comparesFields =
    name.endsWith("Snapshot") ||
    (/^to(Strict)?Equal$/.test(name) && first !== undefined && ts.isObjectLiteralExpression(first));
  const subject =
    comparesFields && receiver && ts.isCallExpression(receiver) ? receiver.arguments[0] : undefined;
  if (isShown || (subject && holdsResult(subject))) {
    rewrite.mark(
      call,
      "A Result now has an `ok` field beside `value` or `error`, and prints as Ok(…) or Err(…).",
    );
  }
}

/** Marks a method that returns a Task to callers which know nothing of Tasks: a framework, or a base type's. */
export function markForeignCallers(
  rewrite: Rewrite,
  method: ts.MethodDeclaration | ts.PropertyDeclaration,
): void {
  const { types } = rewrite;
  if (!returnsAsync(types.of(method))) return;
  const { parent } = method;
  const bases = ts.isObjectLiteralExpression(parent)
    ? [types.checker.getContextualType(parent)]
    : (parent.heritageClauses ?? []).flatMap((clause) => clause.types.map((base) => types.of(base)));
  if (ts.getDecorators(method)?.length) {
    rewrite.mark(
      method.name,
      "This decorated method now returns a Task. If a framework calls it, return task.run().",
    );
  } else if (bases.some((base) => base && expectsNoTask(rewrite, base, method.name.getText()))) {
    rewrite.mark(
      method.name,
      "This method now returns a Task, which callers of its base type will not run. Return task.run().",
    );
  }
}

function expectsNoTask({ types }: Rewrite, type: ts.Type, name: string): boolean {
  const member = type.getNonNullableType().getProperty(name);
  const returned = member ? returnTypesOf(types.checker.getTypeOfSymbol(member)) : [];
  return returned.length > 0 && !returned.some((type) => mayBeAsync(type) || type.flags & ts.TypeFlags.Any);
}

/** Marks an object whose methods return Tasks, where it is taken for a type whose methods do not. */
export function markWidenedObject(rewrite: Rewrite, node: ts.Expression): void {
  const { types } = rewrite;
  const type = types.of(node);
  if (!(type.flags & ts.TypeFlags.Object)) return;
  const producers = type
    .getProperties()
    .filter(
      (member) =>
        member.valueDeclaration &&
        !isFromLibrary(member.valueDeclaration) &&
        returnsAsync(types.checker.getTypeOfSymbol(member)),
    );
  const expected = producers.length > 0 ? types.checker.getContextualType(node) : undefined;
  const lost = expected && producers.find(({ name }) => expectsNoTask(rewrite, expected, name));
  if (lost)
    rewrite.mark(
      node,
      `Its method ${lost.name} now returns a Task, which the code that gets it will not run.`,
    );
}
