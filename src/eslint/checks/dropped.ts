import type { TSESTree } from "@typescript-eslint/utils";
import type ts from "typescript";
import { isFallibleFork, itemsOf } from "../contents.js";
import { COLD } from "../shapes.js";
import { rewrite } from "../suggestions.js";
import { branchesOf, is, isDiscarded, methodCall, unwrapped } from "../syntax.js";
import type { Types } from "../types.js";
import { type Check, PRODUCERS, type Tools } from "./check.js";
import { awaitsItems } from "./promises.js";

type Node = TSESTree.Node;

/** These give back the array that they changed, or what was meant to leave it. */
const IN_PLACE = /^Array\.(sort|reverse|fill|copyWithin|splice)$/;

/** The types of the items, if an expression is an array or a promise of one. */
function arrayItems(node: Node, types: Types): ts.Type[] {
  const inner = unwrapped(node);
  if (is(inner, "AssignmentExpression")) return [];
  if (is(inner, "CallExpression") && IN_PLACE.test(types.methodOf(inner))) return [];
  return types
    .awaited(types.typeOf(node))
    .filter((type) => types.checker.isArrayLikeType(type))
    .flatMap((array) => itemsOf(types, array));
}

/** Reports an array of cold values, and says whether it is one. */
function flagColdArray(node: Node, { types, suggestions, report }: Tools, prefix?: string): boolean {
  const items = arrayItems(node, types);
  const kind = types.shapeOf(items, COLD);
  if (!kind) return false;
  // That one is reported at the argument.
  if (awaitsItems(types, is(node, "AwaitExpression") ? node.argument : node)) return true;
  const fits = kind === "Task" && types.checker.isArrayLikeType(types.typeOf(node));
  report({
    node,
    messageId: "droppedTasks",
    data: { kind },
    suggest: fits ? suggestions.startAll(node, prefix) : [],
  });
  return true;
}

/** @internal */
export const droppedArray: Check = {
  selector: `${PRODUCERS}, ArrayExpression`,
  inspect(node, tools) {
    const { types, suggestions, report } = tools;
    if (!isDiscarded(node) || flagColdArray(node, tools)) return;
    // As with `.result()`, a block that asks for `Task.allSettled` has said that it goes on whatever the outcomes.
    if (is(node, "YieldExpression")) return;
    const items = arrayItems(node, types).flatMap((item) => types.awaited(item));
    if (!types.shapeOf(items, ["Result"])) return;
    report({ node, messageId: "droppedResults", suggest: suggestions.discard(node) });
  },
};

/**
 * `void` drops a Result on purpose, but work that is dropped on purpose still never runs.
 * @internal
 */
export const voided: Check<TSESTree.UnaryExpression> = {
  selector: "UnaryExpression[operator='void']",
  inspect({ argument }, tools) {
    const { types, suggestions, report } = tools;
    for (const node of branchesOf(argument)) {
      // An assignment keeps the value, and an `await` has a check of its own.
      if (is(node, "AssignmentExpression", "AwaitExpression")) continue;
      const kind = types.shapeOf(node, COLD);
      if (kind)
        report({ node, messageId: "voided", data: { kind }, suggest: suggestions.start(node, kind, "") });
      else flagColdArray(node, tools, "");
    }
  },
};

/**
 * A Stream or a multi that is dropped or awaited before it has become a Task.
 * @internal
 */
export const unfinished: Check = {
  selector: PRODUCERS,
  inspect(node, { types, suggestions, report }) {
    const isAwaited = is(node.parent, "AwaitExpression");
    if (!isAwaited && (!isDiscarded(node) || is(unwrapped(node), "AssignmentExpression"))) return;
    const kind = types.shapeOf(node, ["Stream", "Multi"]);
    // That one is reported at the operand.
    if (!kind || (is(node, "AwaitExpression") && types.shapeOf(node.argument, [kind]))) return;
    const suggest = isAwaited ? suggestions.run(node, kind) : suggestions.start(node, kind);
    report({ node, messageId: `dropped${kind}`, suggest });
  },
};

/** @internal */
export const droppedFork: Check<TSESTree.YieldExpression> = {
  selector: "YieldExpression[delegate=true]",
  inspect(node, { types, edits, suggestions, report }) {
    if (!isDiscarded(node)) return;
    if (![types.typeOf(node), ...arrayItems(node, types)].some((type) => isFallibleFork(types, type))) return;
    const last = methodCall(node.argument);
    const orThrow = last?.method.name === "fork" ? edits.replace(last.method, "orThrow().fork") : undefined;
    const suggest = [
      ...rewrite(".orThrow(), so that an Err fails the block", orThrow),
      ...suggestions.discard(node),
    ];
    report({ node, messageId: "droppedFork", suggest });
  },
};
