import type { TSESTree } from "@typescript-eslint/utils";
import { itemsOf } from "../contents.js";
import { COLD, type Cold } from "../shapes.js";
import { rewrite, type Suggestion, TO_TASK } from "../suggestions.js";
import { branchesOf, is, methodCall } from "../syntax.js";
import type { Types } from "../types.js";
import type { Check, Tools } from "./check.js";

type Node = TSESTree.Node;

const COMBINATOR = /^(PromiseConstructor\.(all|allSettled|race|any)|ArrayConstructor\.fromAsync)$/;

/**
 * Whether a node calls a function that awaits each item of its first argument.
 * @internal
 */
export function awaitsItems(types: Types, node: Node): boolean {
  const call = methodCall(node)?.call;
  return !!call && COMBINATOR.test(types.methodOf(call));
}

function runEach(items: Node, kind: Cold, { source, types, edits }: Tools): Suggestion[] {
  const members = itemsOf(types, types.typeOf(items)).flatMap((item) => types.members(item));
  if (!members.every((member) => types.shapeOf([member], [kind]))) return [];
  const name = kind.toLowerCase();
  const run = `(${name}) => ${name}${TO_TASK[kind]}.run()`;
  const fix = types.checker.isArrayLikeType(types.typeOf(items))
    ? edits.append(items, `.map(${run})`)
    : edits.replace(items, `Array.from(${source.getText(items)}, ${run})`);
  return rewrite(".run() on each", fix);
}

/** @internal */
export const taskInPromise: Check<TSESTree.CallExpression> = {
  selector: "CallExpression[callee.property.name=/^(all|allSettled|race|any|fromAsync)$/]",
  inspect(call, tools) {
    const { source, types, suggestions, report } = tools;
    const [collection] = call.arguments;
    // The second argument of `Array.fromAsync` may run each item.
    if (!collection || call.arguments.length > 1 || !awaitsItems(types, call)) return;

    const flag = (node: Node, kind: Cold, suggest: Suggestion[]): void =>
      report({
        node,
        messageId: "taskInPromise",
        data: { kind, method: source.getText(call.callee) },
        suggest,
      });
    const inspectItems = (items: Node): void => {
      const kind = types.shapeOf(itemsOf(types, types.typeOf(items)), COLD);
      if (kind) flag(items, kind, runEach(items, kind, tools));
    };
    const inspectItem = (item: Node): void => {
      const kind = types.shapeOf(item, COLD);
      if (kind) flag(item, kind, suggestions.run(item, kind));
    };

    const elements = is(collection, "ArrayExpression") ? collection.elements : undefined;
    if (!elements) inspectItems(collection);
    for (const element of elements ?? []) {
      if (is(element, "SpreadElement")) inspectItems(element.argument);
      else if (element) branchesOf(element).forEach(inspectItem);
    }
  },
};
