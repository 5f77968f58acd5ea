import ts from "typescript";
import { needsPromise } from "../analysis/fate.js";
import { mayBeAsync, partsOf } from "../analysis/neverthrow.js";
import { lastName } from "../analysis/syntax.js";
import type { Rewrite } from "./rewrite.js";
import { stateOf } from "./running.js";

/** Runs the members of a stored list that goes to `Promise.all` or the like. */
export function runList(rewrite: Rewrite, node: ts.Node): void {
  const { types, edits } = rewrite;
  // The members of a list that is made here have been seen to one by one.
  const isMadeHere =
    ts.isCallExpression(node) &&
    /^(map|flatMap|from)$/.test(lastName(node.expression)) &&
    node.arguments.some((argument) => types.of(argument).getCallSignatures().length > 0);
  if (isMadeHere || stateOf(rewrite, node) === "promise") return;
  const fate = rewrite.analysis.fates.ofValue(node, true);
  if (fate.doubt) rewrite.mark(node, fate.doubt);
  const isDropped = ts.isExpressionStatement(node.parent) || ts.isVoidExpression(node.parent);
  if (!needsPromise(fate) || isDropped) return;
  const members = types
    .typeArgumentsOf(types.of(node))
    .slice(0, types.checker.isTupleType(types.of(node)) ? undefined : 1);
  const isMixed = members.flatMap(partsOf).some((part) => !mayBeAsync(part));
  const task = isMixed ? rewrite.names.value("Task", node) : "";
  const run = isMixed ? `(task) => (${task}.is(task) ? task.run() : task)` : "(task) => task.run()";
  if (types.checker.isArrayLikeType(types.of(node))) rewrite.append(node, `.map(${run})`);
  else edits.wrap(node, "Array.from(", `, ${run})`);
}
