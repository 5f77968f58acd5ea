import ts from "typescript";
import { mayBeResult, mayBeThenable, returnsAsync, returnTypesOf } from "../analysis/neverthrow.js";
import { guardsOf, isCallee, isWait, lastName, type MethodCall, ownNodes } from "../analysis/syntax.js";
import { takeTypeArguments } from "./annotations.js";
import { awaitMapped, swallowThrows } from "./callbacks.js";
import { finishAfterRun, nameCases } from "./match.js";
import type { Rewrite } from "./rewrite.js";

/** No other library has methods of these names, so they are known even where the types are not. */
const RENAMED = new Map([
  ["_unsafeUnwrap", "unwrap"],
  ["_unsafeUnwrapErr", "unwrapErr"],
  ["andTee", "tap"],
  ["orTee", "tapErr"],
  ["andThrough", "check"],
  ["asyncAndThen", "andThen"],
  ["asyncAndThrough", "check"],
]);

/** Rewrites a method call on a Result or, with `isTask`, on a ResultAsync. */
export function rewriteMethod(rewrite: Rewrite, call: MethodCall, isTask: boolean): void {
  const { edits } = rewrite;
  const { name, expression: receiver } = call.expression;
  const [callback] = call.arguments;
  const renamed = RENAMED.get(name.text);
  if (renamed) edits.replace(name, renamed);
  if (name.text !== "then") moveTypeArguments(rewrite, call);

  if (name.text.startsWith("_unsafe")) {
    if (callback) edits.replace({ start: call.arguments.pos, end: call.end - 1 }, "");
    if (guardsOf(call).some(({ catchClause }) => /\.data\b|\.message\b/.test(catchClause?.getText() ?? ""))) {
      rewrite.mark(
        call,
        "This now throws an UnwrapError, with the payload in `cause`. Check the catch clause.",
      );
    }
  } else if (name.text === "safeUnwrap") {
    edits.replace({ start: receiver.end, end: call.end }, "");
  } else if (name.text.startsWith("async")) {
    liftToTask(rewrite, call);
    if (name.text === "asyncMap") awaitMapped(rewrite, call, "ok");
  } else if (name.text.endsWith("Tee") && callback) {
    swallowThrows(rewrite, callback, isTask);
  } else if (isTask && /^map(Err)?$/.test(name.text)) {
    awaitMapped(rewrite, call, name.text === "map" ? "ok" : "err");
  } else if (name.text === "match" || name.text === "unwrapOr") {
    if (name.text === "match") nameCases(rewrite, call);
    if (isTask) finishAfterRun(rewrite, call);
  }
}

/** Deals with an untyped call of a method that only neverthrow has, and tells whether the call was one. */
export function rewriteUntypedMethod(rewrite: Rewrite, call: MethodCall): boolean {
  const name = call.expression.name.text;
  if (!RENAMED.has(name) || rewrite.types.symbolOf(call.expression)) return false;
  if (name.startsWith("_unsafe")) rewriteMethod(rewrite, call, false);
  else rewrite.mark(call, `The type is unknown here, and tworail has no ${name}.`);
  return true;
}

/** Marks a method of a Result that is read without a call, or by a string, where no rule rewrites it. */
export function markMethodRead(rewrite: Rewrite, access: ts.AccessExpression): void {
  const name = lastName(access);
  const isPlainCall = ts.isPropertyAccessExpression(access) && isCallee(access);
  if (
    !isPlainCall &&
    (RENAMED.has(name) || name === "match") &&
    mayBeResult(rewrite.types.of(access.expression))
  )
    rewrite.mark(access, `The method ${name} has another name or other parameters in tworail.`);
}

/** tworail's methods have other type parameters, so what a call named becomes its callback's return type. */
function moveTypeArguments(rewrite: Rewrite, call: MethodCall): void {
  const method = call.expression.name.text;
  const [first, second] = takeTypeArguments(rewrite, call);
  if (first === undefined) return;
  const { names, edits, types } = rewrite;
  call.arguments.forEach((argument, index) => {
    if (method === "unwrapOr") rewrite.append(argument, ` as ${first}`);
    if (!ts.isArrowFunction(argument) || argument.type) return;
    const isAsyncCallback = returnTypesOf(types.of(argument)).some(mayBeThenable);
    const isChained = /^(andThen|orElse|asyncAndThen)$/.test(method) && second !== undefined;
    if (!isChained && (isAsyncCallback || !/^(map|mapErr|match)$/.test(method))) return;
    const wrapper = isChained && names.type(returnsAsync(types.of(argument)) ? "Task" : "Result", call);
    const type = wrapper ? `${wrapper}<${first}, ${second}>` : index === 1 ? (second ?? first) : first;
    const end = argument.equalsGreaterThanToken.pos;
    if (rewrite.file.text.charAt(end - 1) === ")") edits.insert(end, `: ${type}`);
    else edits.wrap(argument.parameters[0] ?? argument, "(", `): ${type}`);
  });
}

function liftToTask(rewrite: Rewrite, call: MethodCall): void {
  rewrite.edits.wrap(call.expression.expression, `${rewrite.names.value("Task", call)}.from(`, ")");
  if (ts.isOptionalChain(call)) rewrite.mark(call, "Task.from needs a Result. Test for a missing one first.");
  const statement = ts.findAncestor(call, ts.isStatement);
  const isAwaited = statement !== undefined && ownNodes(statement).some(isWait);
  if (!isAwaited && guardsOf(call).some(({ catchClause }) => catchClause)) {
    rewrite.mark(
      call,
      "A throw from this callback now rejects the run, and no longer reaches the catch clause.",
    );
  }
}
