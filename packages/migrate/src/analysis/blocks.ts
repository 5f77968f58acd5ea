import ts from "typescript";
import { mayBeAsync, mayBePromise, mayBeResult, partsOf } from "./neverthrow.js";
import {
  callTaking,
  isAsync,
  isUsing,
  isWait,
  lastName,
  ownNodes,
  receiverOf,
  returnedBy,
} from "./syntax.js";
import type { Types } from "./types.js";

/** Whether a function is an async body of `safeTry` that waits only by `yield*`, as a `Task.gen` body does. */
export function isTaskBlock(types: Types, body: ts.Node): body is ts.FunctionExpression {
  const call = callTaking(body);
  if (!ts.isFunctionExpression(body) || !isAsync(body) || body.type || !call) return false;
  if (types.apiCalledBy(call) !== "safeTry") return false;
  const fits = (node: ts.Node): boolean => {
    if (ts.isYieldExpression(node)) {
      return (
        node.asteriskToken !== undefined &&
        node.expression !== undefined &&
        isUnwrappable(types, node.expression)
      );
    }
    return !isWait(node) && !isUsing(node) && !ts.isTryStatement(node);
  };
  return ownNodes(body.body).every(fits) && !returnedBy(body).some((node) => mayBePromise(types.of(node)));
}

function isUnwrappable(types: Types, node: ts.Node): boolean {
  const isSafeUnwrap = ts.isCallExpression(node) && lastName(node.expression) === "safeUnwrap";
  const type = types.of((isSafeUnwrap ? receiverOf(node) : undefined) ?? node);
  return partsOf(type).every((part) => mayBeAsync(part) || mayBeResult(part));
}
