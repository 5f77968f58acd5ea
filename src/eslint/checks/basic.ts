import type { TSESTree } from "@typescript-eslint/utils";
import type { Suggestion } from "../suggestions.js";
import { enclosingFunction, is, isDiscarded, methodCall, unwrapped } from "../syntax.js";
import type { Types } from "../types.js";
import { type Check, PRODUCERS } from "./check.js";

/** `yield* task.result();` is how a block says that it goes on whatever the outcome. */
function ignoresOutcome(node: TSESTree.Node, types: Types): boolean {
  const last = is(node, "YieldExpression") && node.delegate && methodCall(node.argument);
  return !!last && types.methodOf(last.call) === "TaskMethods.result";
}

/** @internal */
export const dropped: Check = {
  selector: PRODUCERS,
  inspect(node, { types, suggestions, report }) {
    if (!isDiscarded(node)) return;
    const inner = unwrapped(node);
    if (is(inner, "AssignmentExpression") || ignoresOutcome(inner, types)) return;
    // That one is reported as an awaited Task.
    if (is(inner, "AwaitExpression") && types.kinds(inner.argument).includes("Task")) return;

    const kinds = types.kinds(node);
    if (kinds.includes("Task")) {
      report({ node, messageId: "droppedTask", suggest: suggestions.start(node, "Task") });
    } else if (kinds.includes("Result")) {
      const suggest = [...suggestions.delegate(node), ...suggestions.discard(node)];
      report({ node, messageId: "droppedResult", suggest });
    } else {
      const kind = types.awaitedKinds(node).find((promised) => promised !== "Option");
      if (!kind) return;
      const suggest = [...suggestions.delegate(node, { awaited: true }), ...suggestions.discard(node)];
      report({ node, messageId: "droppedPromise", data: { kind }, suggest });
    }
  },
};

/** @internal */
export const awaitedTask: Check<TSESTree.AwaitExpression> = {
  selector: "AwaitExpression",
  inspect(node, { types, suggestions, report }) {
    if (!types.kinds(node.argument).includes("Task")) return;
    report({ node, messageId: "awaitedTask", suggest: suggestions.run(node.argument, "Task") });
  },
};

/** @internal */
export const missingStar: Check<TSESTree.YieldExpression> = {
  selector: "YieldExpression[delegate=false]",
  inspect(node, { types, blocks, edits, report }) {
    if (!node.argument) return;
    const [direct] = types.kinds(node.argument);
    // In an async generator, `yield` awaits its operand.
    const kind = enclosingFunction(node)?.async ? types.awaitedKinds(node.argument)[0] : direct;
    // Any other generator may hand out our values as items. It is a mistake there only if it expects a value back.
    if (!kind || (!blocks.around(node) && isDiscarded(node))) return;
    const suggest: Suggestion[] = [{ messageId: "addStar", fix: edits.addStar(node, { awaited: !direct }) }];
    report({ node, messageId: "missingStar", data: { kind }, suggest });
  },
};
