import type { TSESTree } from "@typescript-eslint/utils";
import type ts from "typescript";
import { expectsWork, ignoresReturn, methodGiven } from "../callers.js";
import { COLD, type Cold } from "../shapes.js";
import { rewrite, type Suggestion, TO_TASK } from "../suggestions.js";
import { branchesOf, enclosingFunction, type FunctionNode, is } from "../syntax.js";
import type { Types } from "../types.js";
import type { Check, Tools } from "./check.js";

type Node = TSESTree.Node;

/** Why the work that a function returns never runs, if it does not. */
function faultOf(callback: Node, kind: Cold, types: Types): "ignoredReturn" | "asyncReturn" | undefined {
  if (ignoresReturn(types, callback)) return "ignoredReturn";
  // A promise of a Stream is usual, where opening the source has to wait.
  if (kind === "Stream") return undefined;
  return /^Promise(Like)?\.(then|catch)$/.test(methodGiven(types, callback)) ? "asyncReturn" : undefined;
}

function asksForPromiseOfWork(callback: FunctionNode, types: Types): boolean {
  const declared = callback.returnType && types.awaited(types.typeOf(callback.returnType.typeAnnotation));
  return declared && types.shapeOf(declared, COLD) ? true : expectsWork(types, callback);
}

/** @internal */
export const returnedTask: Check = {
  selector: "ReturnStatement > .argument, ArrowFunctionExpression[expression=true] > .body",
  inspect(returned, { types, suggestions, report }) {
    const callback = enclosingFunction(returned);
    if (!callback || callback.generator) return;
    for (const node of branchesOf(returned)) {
      const kind = types.shapeOf(node, COLD);
      // An assignment keeps the value, and an `await` has a check of its own.
      if (!kind || is(node, "AssignmentExpression", "AwaitExpression")) continue;
      const isPromised = callback.async && kind !== "Stream";
      const messageId = faultOf(callback, kind, types) ?? (isPromised ? "asyncReturn" : undefined);
      if (!messageId || (messageId === "asyncReturn" && asksForPromiseOfWork(callback, types))) continue;
      report({ node, messageId, data: { kind }, suggest: suggestions.run(node, kind) });
    }
  },
};

/** `save` becomes `(id) => save(id).run()`. */
function wrapAndRun(node: Node, signature: ts.Signature, kind: Cold, { types, edits }: Tools): Suggestion[] {
  const callee = edits.asReceiver(node);
  const [expected] = types.signatures(types.expectedAt(node));
  const names = signature.parameters
    .slice(0, expected?.parameters.length ?? 0)
    // A destructured parameter has a made-up name, and one that the callee mentions would shadow it.
    .map(({ name }, index) =>
      name.startsWith("__") || callee.split(/\W/).includes(name) ? `arg${index}` : name,
    )
    .join(", ");
  const calls = `${TO_TASK[kind]}.run()`;
  return rewrite(calls, edits.replace(node, `(${names}) => ${callee}(${names})${calls}`));
}

/**
 * The same mistakes with a function that is passed by name, as in `items.forEach(save)`.
 * @internal
 */
export const passedFunction: Check = {
  selector: `:matches(${[
    "CallExpression > .arguments",
    "NewExpression > .arguments",
    "JSXExpressionContainer > .expression",
    "ObjectExpression > Property > .value",
    "AssignmentExpression > .right",
    "VariableDeclarator[id.typeAnnotation] > .init",
  ].join(", ")})`,
  inspect(given, tools) {
    const { types, report } = tools;
    for (const node of branchesOf(given)) {
      if (!is(node, "Identifier", "MemberExpression", "CallExpression")) continue;
      const [signature] = types.signatures(types.typeOf(node));
      const kind = signature && types.shapeOf([signature.getReturnType()], COLD);
      const messageId = kind && faultOf(node, kind, types);
      if (!messageId) continue;
      report({ node, messageId, data: { kind }, suggest: wrapAndRun(node, signature, kind, tools) });
    }
  },
};
