import type { Function as FunctionNode, Node } from "oxc-parser";
import { hoistedNames, mentions } from "../compile/scopes.js";
import { bare, isDirective, isFunction, isWrapper, nodesIn } from "../compile/syntax.js";

const usesThis = (node: Node): boolean =>
  node.type === "ThisExpression" || (node.type === "JSXIdentifier" && node.name === "this");

/** Whether a body's statements mean the same in the function around it. */
function needsNoFunction(generator: FunctionNode, self: Node | undefined): boolean {
  const { async: isAsync, id, params, body } = generator;
  if (isAsync || id || !body || params.length > 0) return false;
  if (body.body.some(isDirective) || hoistedNames(body).length > 0) return false;
  if (mentions(body, "arguments") || mentions(body, "await")) return false;
  return self ? bare(self).type === "ThisExpression" : !nodesIn(body).some(usesThis);
}

/**
 * The `return` statement, or the arrow's expression, that the statements of a `gen` body can replace. That saves
 * making a closure at each call, which doubles the time of the inline rows in the benchmark.
 */
export function placeToInline(
  call: Node,
  ancestors: readonly Node[],
  generator: FunctionNode,
  self: Node | undefined,
): Node | undefined {
  const owner = ancestors.findLast(isFunction);
  if (!owner || owner.generator || !needsNoFunction(generator, self)) return undefined;
  // A label could clash with the body's own, and a constructor may not have its `this` yet.
  const isObstacle = (node: Node): boolean =>
    node.type === "LabeledStatement" || (node.type === "MethodDefinition" && node.kind === "constructor");
  if (ancestors.some(isObstacle)) return undefined;
  const parent = ancestors.findLast((node) => !isWrapper(node));
  if (parent?.type === "ReturnStatement") return parent;
  return parent === owner && owner.body && bare(owner.body) === call ? owner.body : undefined;
}
