import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import { Blocks } from "./blocks.js";
import { bareOk } from "./checks/bare-ok.js";
import { awaitedTask, dropped, missingStar } from "./checks/basic.js";
import { passedFunction, returnedTask } from "./checks/callbacks.js";
import type { Check, Tools } from "./checks/check.js";
import { condition, predicate } from "./checks/condition.js";
import { droppedArray, droppedFork, unfinished, voided } from "./checks/dropped.js";
import { nestedTask } from "./checks/nested.js";
import { taskInPromise } from "./checks/promises.js";
import { passedResolver, resultFromProcedure } from "./checks/trpc.js";
import { Edits } from "./edits.js";
import { loadsPackage } from "./imports.js";
import { type MessageId, messages } from "./messages.js";
import { Suggestions } from "./suggestions.js";
import { Types } from "./types.js";

type Node = TSESTree.Node;
type Options = [{ strict?: boolean }?];
type Context = TSESLint.RuleContext<MessageId, Options>;

// A new check goes in the second list, so that an upgrade fails no build that passes with `configs.recommended`.
const RECOMMENDED: Check[] = [dropped, awaitedTask, missingStar];
const STRICT: Check[] = [
  ...RECOMMENDED,
  taskInPromise,
  returnedTask,
  passedFunction,
  nestedTask,
  voided,
  unfinished,
  droppedArray,
  droppedFork,
  condition,
  predicate,
  bareOk,
  resultFromProcedure,
  passedResolver,
];

/** Reports the missing types once, except in a JavaScript file that does not load tworail, such as a config file. */
function withoutTypes(context: Context): TSESLint.RuleListener {
  let concernsUs = /\.[cm]?tsx?$/.test(context.filename);
  return {
    "ImportDeclaration, CallExpression"(node: Node) {
      concernsUs ||= loadsPackage(node);
    },
    "Program:exit"() {
      if (concernsUs) context.report({ loc: { line: 1, column: 0 }, messageId: "missingTypes" });
    },
  };
}

function withTypes(context: Context, types: Types): TSESLint.RuleListener {
  const source = context.sourceCode;
  const blocks = new Blocks(source, types);
  const edits = new Edits(source);
  const suggestions = new Suggestions(source, types, blocks, edits);
  const tools: Tools = {
    source,
    types,
    blocks,
    edits,
    suggestions,
    report: (problem) => context.report(problem),
  };
  const checks = context.options[0]?.strict ? STRICT : RECOMMENDED;

  // The checks wait for the end of the file, because only then is it known which generators are blocks.
  const matches = new Map(checks.map(({ selector }): [string, Node[]] => [selector, []]));
  return {
    ...Object.fromEntries(
      [...matches].map(([selector, nodes]) => [selector, (node: Node) => nodes.push(node)]),
    ),
    "YieldExpression:exit"(node) {
      blocks.note(node);
    },
    "Program:exit"() {
      for (const check of checks)
        for (const node of matches.get(check.selector) ?? []) check.inspect(node, tools);
    },
  };
}

/** @internal */
export const mustUse: TSESLint.RuleModule<MessageId, Options> = {
  meta: {
    type: "problem",
    docs: { description: "Require that every Result is used and every Task is run" },
    hasSuggestions: true,
    schema: [{ type: "object", properties: { strict: { type: "boolean" } }, additionalProperties: false }],
    messages,
  },
  create(context) {
    const types = Types.of(context.sourceCode);
    return types ? withTypes(context, types) : withoutTypes(context);
  },
};
