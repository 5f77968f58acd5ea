import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import { Blocks } from "./blocks.js";
import { Edits } from "./edits.js";
import { loadsPackage } from "./imports.js";
import { ancestorsInBody, enclosingFunction, is, isDiscarded, isFunction, unwrapped } from "./syntax.js";
import { type Kind, Types } from "./types.js";

const messages = {
  droppedResult:
    "This Result is dropped, and its Err with it. Check it, return it or yield* it, or mark it with void.",
  droppedTask:
    "This Task is dropped, so it never runs. Write yield* before it in a Task block, or call .run().",
  droppedPromise:
    "This promise of a {{kind}} is dropped. Await it and use the {{kind}}, or mark it with void.",
  awaitedTask:
    "A Task is not a promise, so await does not run it. Call .run(), or use yield* in a Task block.",
  missingStar: "A yield without its star does not unwrap this {{kind}}. Write yield*.",
  missingTypes:
    "tworail/must-use needs type information, and this file has none. Parse it with typescript-eslint and set languageOptions.parserOptions.projectService to true, or turn the rule off for it.",
  addYield: "Add yield*.",
  addStar: "Add the star.",
  addRun: "Call .run().",
  addVoid: "Drop it on purpose, with void.",
};

type Node = TSESTree.Node;
type MessageId = keyof typeof messages;
type Context = TSESLint.RuleContext<MessageId, []>;
type Suggestion = TSESLint.SuggestionReportDescriptor<MessageId>;

/** The expressions that can give a value which is stored nowhere. `&&`, `?:` and `,` only pass one on. */
const PRODUCERS = [
  "CallExpression",
  "ChainExpression",
  "TaggedTemplateExpression",
  "NewExpression",
  "AwaitExpression",
  "YieldExpression",
  "Identifier",
  "MemberExpression",
  "TSAsExpression",
  "TSSatisfiesExpression",
  "TSNonNullExpression",
  "TSTypeAssertion",
];

const UNWRAPS: Record<Kind, Kind[]> = { Result: ["Result"], Option: ["Option"], Task: ["Task", "Result"] };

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
  const blocks = new Blocks(context.sourceCode, types);
  const edits = new Edits(context.sourceCode);
  const discarded: Node[] = [];
  const starless: TSESTree.YieldExpression[] = [];

  function suggestYield(node: Node, awaited = false): Suggestion[] {
    const block = blocks.around(node);
    if (!block || (awaited && !enclosingFunction(node)?.async)) return [];
    if (!types.isAlways(node, UNWRAPS[block], { awaited })) return [];
    return [{ messageId: "addYield", fix: edits.delegate(node, { awaited }) }];
  }

  function suggestRun(task: Node, prefix: string): Suggestion[] {
    if (!types.isAlways(task, ["Task"], { orNullish: true })) return [];
    const optional = !types.isAlways(task, ["Task"]);
    return [{ messageId: "addRun", fix: edits.run(task, { prefix, optional }) }];
  }

  function checkDropped(node: Node): void {
    const inner = unwrapped(node);
    if (is(inner, "AssignmentExpression")) return;
    // That one is reported as an awaited Task.
    if (is(inner, "AwaitExpression") && types.kinds(inner.argument).includes("Task")) return;

    const kinds = types.kinds(node);
    const addVoid: Suggestion = { messageId: "addVoid", fix: edits.discard(node) };
    if (kinds.includes("Task")) {
      const edge = ancestorsInBody(node).at(-1);
      const prefix = isFunction(edge) && edge.async ? "await " : "";
      // Inside a Task block, `.run()` would start work that the block's cancellation cannot reach.
      const suggest = blocks.around(node) === "Task" ? suggestYield(node) : suggestRun(node, prefix);
      context.report({ node, messageId: "droppedTask", suggest });
    } else if (kinds.includes("Result")) {
      context.report({ node, messageId: "droppedResult", suggest: [...suggestYield(node), addVoid] });
    } else {
      const kind = types.awaitedKinds(node).find((promised) => promised !== "Option");
      if (!kind) return;
      const suggest = [...suggestYield(node, true), addVoid];
      context.report({ node, messageId: "droppedPromise", data: { kind }, suggest });
    }
  }

  function checkStar(node: TSESTree.YieldExpression): void {
    if (!node.argument) return;
    const [direct] = types.kinds(node.argument);
    // In an async generator, `yield` awaits its operand.
    const kind = enclosingFunction(node)?.async ? types.awaitedKinds(node.argument)[0] : direct;
    // Any other generator may hand out our values as items. It is a mistake there only if it expects a value back.
    if (!kind || (!blocks.around(node) && isDiscarded(node))) return;
    const suggest: Suggestion[] = [{ messageId: "addStar", fix: edits.addStar(node, { awaited: !direct }) }];
    context.report({ node, messageId: "missingStar", data: { kind }, suggest });
  }

  return {
    [PRODUCERS.join(", ")](node: Node) {
      if (isDiscarded(node)) discarded.push(node);
    },
    YieldExpression(node) {
      blocks.note(node);
      if (!node.delegate) starless.push(node);
    },
    AwaitExpression(node) {
      if (!types.kinds(node.argument).includes("Task")) return;
      context.report({ node, messageId: "awaitedTask", suggest: suggestRun(node.argument, "") });
    },
    "Program:exit"() {
      discarded.forEach(checkDropped);
      starless.forEach(checkStar);
    },
  };
}

/** @internal */
export const mustUse: TSESLint.RuleModule<MessageId> = {
  meta: {
    type: "problem",
    docs: { description: "Require that every Result is used and every Task is run" },
    hasSuggestions: true,
    schema: [],
    messages,
  },
  create(context) {
    const types = Types.of(context.sourceCode);
    return types ? withTypes(context, types) : withoutTypes(context);
  },
};
