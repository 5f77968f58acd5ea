import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import { Blocks } from "./blocks.js";
import { ancestorsInBody, is } from "./syntax.js";
import { Types } from "./types.js";

const isInFinally = (node: TSESTree.Node): boolean =>
  ancestorsInBody(node).some((outer) => is(outer.parent, "TryStatement") && outer.parent.finalizer === outer);

/** @internal */
export const noYieldInFinally: TSESLint.RuleModule<"inTask" | "inResult"> = {
  meta: {
    type: "problem",
    docs: { description: "Disallow yield in a finally of a Result, Option or Task block" },
    schema: [],
    messages: {
      inTask:
        "A cancellation can cut this finally short, and a failure here can hide a throw. Register the cleanup with yield* Task.defer(() => …) instead.",
      inResult:
        "A failure here is lost if the block has already failed, and can hide a throw. Handle it without yield*, or use Task.defer in a Task block.",
    },
  },
  create(context) {
    const blocks = new Blocks(context.sourceCode, Types.of(context.sourceCode));
    const suspects: TSESTree.YieldExpression[] = [];
    return {
      YieldExpression(node) {
        blocks.note(node);
        if (isInFinally(node)) suspects.push(node);
      },
      "Program:exit"() {
        for (const node of suspects) {
          const block = blocks.around(node);
          if (block) context.report({ node, messageId: block === "Task" ? "inTask" : "inResult" });
        }
      },
    };
  },
};
