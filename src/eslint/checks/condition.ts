import type { TSESTree } from "@typescript-eslint/utils";
import type ts from "typescript";
import { methodGiven } from "../callers.js";
import { valuesOf } from "../contents.js";
import { hasShape, type Kind, KINDS } from "../shapes.js";
import { rewrite, type Suggestion } from "../suggestions.js";
import { branchesOf, canAwait, enclosingFunction, is, isDiscarded, isFunction } from "../syntax.js";
import type { Types } from "../types.js";
import type { Check, Tools } from "./check.js";

type Node = TSESTree.Node;

const TAKES_PREDICATE = /^(Readonly)?Array\.(filter|find|findLast|findIndex|findLastIndex|some|every)$/;

/** Whether only the truth of an expression is asked for. */
function isTest(node: Node, types: Types): boolean {
  const { parent } = node;
  if (is(parent, "IfStatement", "WhileStatement", "DoWhileStatement", "ForStatement"))
    return parent.test === node;
  if (is(parent, "ConditionalExpression")) return parent.test === node || isTest(parent, types);
  if (is(parent, "UnaryExpression")) return parent.operator === "!";
  if (is(parent, "CallExpression"))
    return is(parent.callee, "Identifier") && parent.callee.name === "Boolean";
  if (is(parent, "LogicalExpression"))
    return (parent.operator === "&&" && parent.left === node) || isTest(parent, types);
  const callback = is(parent, "ReturnStatement", "ArrowFunctionExpression") && enclosingFunction(node);
  return !!callback && TAKES_PREDICATE.test(methodGiven(types, callback));
}

/** Whether the value is itself the answer that a condition asks for. `isOk()` would let `Ok(false)` through. */
const holdsAnswer = (types: Types, container: ts.Type): boolean =>
  valuesOf(types, container).some((value) => types.isNamed(value, "false"));

function outcomeTest(types: Types, container: ts.Type, kind: Kind): string {
  if (holdsAnswer(types, container)) return ".unwrapOr(false)";
  return kind === "Option" ? ".isSome()" : ".isOk()";
}

/** `result || fallback` becomes `result.unwrapOr(fallback)`. */
function fallBack(node: Node, kind: Kind, { source, edits }: Tools): Suggestion[] {
  const { parent } = node;
  if (kind === "Task" || !is(parent, "LogicalExpression")) return [];
  const code = `${edits.asReceiver(node)}.unwrapOr(${source.getText(parent.right)})`;
  return rewrite(".unwrapOr()", edits.replace(parent, code));
}

function testOutcome(node: Node, kind: Kind, { types, blocks, edits }: Tools): Suggestion[] {
  const test = outcomeTest(types, types.typeOf(node), kind);
  if (kind !== "Task") return rewrite(test, edits.append(node, test));
  const task = edits.asReceiver(node);
  if (blocks.around(node) === "Task") {
    return rewrite(
      "yield*",
      edits.replace(
        node,
        holdsAnswer(types, types.typeOf(node)) ? `(yield* ${task})` : `(yield* ${task}.result())${test}`,
      ),
    );
  }
  return canAwait(node)
    ? rewrite(`.run() and ${test}`, edits.replace(node, `(await ${task}.run())${test}`))
    : [];
}

/** @internal */
export const condition: Check = {
  selector: [
    ":matches(IfStatement, WhileStatement, DoWhileStatement, ForStatement, ConditionalExpression) > .test",
    "UnaryExpression[operator='!'] > .argument",
    "CallExpression[callee.name='Boolean'] > .arguments",
    "LogicalExpression[operator!='??'] > .left",
    "ReturnStatement > .argument",
    "ArrowFunctionExpression[expression=true] > .body",
  ].join(", "),
  inspect(tested, tools) {
    const { types, report } = tools;
    const wantsTruth = isTest(tested, types);
    const isBeforeOr = is(tested.parent, "LogicalExpression") && tested.parent.operator === "||";
    // Inside a test, the left of `||` is one of that test's branches. Outside, nothing else is a condition.
    if (wantsTruth === isBeforeOr) return;
    for (const node of wantsTruth ? branchesOf(tested) : [tested]) {
      // That one is reported as dropped.
      if (isDiscarded(node)) continue;
      // A value that may be missing is tested for that, and the type of `cache[key]` often does not say so.
      if (is(node, "MemberExpression") && node.computed) continue;
      const kind = types.shapeOf(node, KINDS);
      if (!kind || !types.isAlways(node, KINDS)) continue;
      const suggest = types.isAlways(node, [kind])
        ? (wantsTruth ? testOutcome : fallBack)(node, kind, tools)
        : [];
      report({ node, messageId: "condition", data: { kind }, suggest });
    }
  },
};

/**
 * The same mistake with a function that is passed by name, as in `users.filter(isAllowed)`.
 * @internal
 */
export const predicate: Check = {
  selector: "CallExpression[callee.property.name=/^(filter|find.*|some|every)$/] > .arguments:first-child",
  inspect(node, { types, edits, report }) {
    if (isFunction(node) || !TAKES_PREDICATE.test(methodGiven(types, node))) return;
    const returned = types.signatures(types.typeOf(node))[0]?.getReturnType();
    const kind = returned && types.shapeOf([returned], KINDS);
    if (!kind || !types.members(returned).every((type) => hasShape(type, kind))) return;
    const test = outcomeTest(types, returned, kind);
    // A predicate cannot wait for a Task.
    const fix =
      kind === "Task" ? undefined : edits.replace(node, `(item) => ${edits.asReceiver(node)}(item)${test}`);
    report({ node, messageId: "condition", data: { kind }, suggest: rewrite(test, fix) });
  },
};
