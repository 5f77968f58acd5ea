import ts from "typescript";
import { hasEagerFallback, isInert, survivesClosure } from "../analysis/effects.js";
import { isUntyped, mayBeThenable, returnTypesOf } from "../analysis/neverthrow.js";
import { freshName } from "../analysis/references.js";
import {
  enclosingFunction,
  guardsOf,
  hasCleanupAround,
  isAsync,
  type MethodCall,
} from "../analysis/syntax.js";
import type { Rewrite } from "./rewrite.js";

/** Turns `match(onOk, onErr)` into `match({ ok: onOk, err: onErr })`. */
export function nameCases(rewrite: Rewrite, call: MethodCall): void {
  const { edits, file } = rewrite;
  const [onOk, onErr] = call.arguments;
  if (!onOk || !onErr || call.arguments.some(ts.isSpreadElement)) {
    rewrite.mark(call, "Pass the cases as match({ ok, err }).");
    return;
  }
  const space = (position: number): string => (/\s/.test(file.text.charAt(position)) ? "" : " ");
  edits.wrap(onOk, "ok: ", "");
  edits.wrap(onErr, "err: ", "");
  const closing = file.text.slice(onErr.end, call.end - 1).includes("\n") ? "" : space(call.end - 2);
  edits.wrap(
    { start: call.arguments.pos, end: call.end - 1 },
    `{${space(call.arguments.pos)}`,
    `${closing}}`,
  );
}

/** A Task has no `match` or `unwrapOr`: they are called on the Result that its run gives. */
export function finishAfterRun(rewrite: Rewrite, call: MethodCall): void {
  const { edits, names, types } = rewrite;
  const { name, expression: receiver } = call.expression;
  const wait = call.expression.questionDotToken ? undefined : waitFor(call);
  const outcomes = call.arguments.flatMap((node) =>
    name.text === "match" ? returnTypesOf(types.of(node)) : [types.of(node)],
  );
  const result = freshName("result", call);

  if (hasEagerFallback(types, call)) {
    edits.replace(name, "or");
    edits.wrap({ start: call.arguments.pos, end: call.end - 1 }, `${names.value("ok", call)}(`, ")");
    rewrite.append(call, ".run()");
    rewrite.append(call, `.then((${result}) => ${result}.unwrap())`);
    return;
  }
  if (call.arguments.some((node) => !isInert(types, node) || (!wait && !survivesClosure(types, node)))) {
    rewrite.mark(
      call,
      "The arguments of match are now evaluated after the work has ended, and no longer before.",
    );
  }
  if (!wait) {
    edits.wrap({ start: name.getStart(), end: call.end }, `then((${result}) => ${result}.`, ")");
  } else if (!ts.isAwaitExpression(wait) || outcomes.some((type) => mayBeThenable(type) || isUntyped(type))) {
    edits.wrap(receiver, "(await ", ")");
  } else {
    rewrite.enclose(wait, "(", ")", receiver.end);
  }
}

/** The `await` of a call, or the exit of an async function that returns it, where an `await` changes nothing. */
function waitFor(call: ts.Node): ts.Node | undefined {
  const { parent } = call;
  if (ts.isAwaitExpression(parent)) return parent;
  const owner = enclosingFunction(call);
  const isReturned =
    owner !== undefined && isAsync(owner) && (ts.isReturnStatement(parent) || parent === owner);
  return isReturned && guardsOf(call).length === 0 && !hasCleanupAround(call) ? parent : undefined;
}
