import type { TSESTree } from "@typescript-eslint/utils";
import type ts from "typescript";
import { methodGiven } from "../callers.js";
import { rewrite, type Suggestion } from "../suggestions.js";
import { branchesOf, enclosingFunction, is } from "../syntax.js";
import type { Types } from "../types.js";
import type { Check, Tools } from "./check.js";

type Node = TSESTree.Node;

const isResolver = (types: Types, node: Node): boolean =>
  /^ProcedureBuilder\.(query|mutation)$/.test(methodGiven(types, node));

/** tRPC looks for `Symbol.asyncIterator`, which every Result has, in an answer and in each of its fields. */
function looksLikeStream(answer: ts.Type, types: Types): boolean {
  const answers = types.awaited(answer);
  const fields = answers
    .flatMap((type) => type.getProperties())
    .map((field) => types.checker.getTypeOfSymbol(field));
  return types.shapeOf([...answers, ...fields], ["Result"]) !== undefined;
}

function toPlainForm(node: Node, { source, types, edits }: Tools): Suggestion[] {
  if (types.isAlways(node, ["Result"])) {
    const key = is(node.parent, "Property") && node.parent.shorthand ? `${source.getText(node)}: ` : "";
    return rewrite(".toJSON()", edits.append(node, ".toJSON()", key));
  }
  if (!types.isAlways(node, ["Result"], { awaited: true }) || types.kinds(node).length > 0) return [];
  return rewrite(".toJSON()", edits.append(node, ".then((result) => result.toJSON())"));
}

/** The fields of an object literal that are Results, or else the whole answer. */
function culpritsIn(answer: Node, types: Types): Node[] {
  const fields = (is(answer, "ObjectExpression") ? answer.properties : [])
    .flatMap((field) => (is(field, "Property") ? [field.value] : []))
    .filter((value) => types.kinds(value).includes("Result"));
  return fields.length > 0 ? fields : [answer];
}

/** @internal */
export const resultFromProcedure: Check = {
  selector: "ReturnStatement > .argument, ArrowFunctionExpression[expression=true] > .body",
  inspect(returned, tools) {
    const { types, report } = tools;
    const resolver = enclosingFunction(returned);
    if (!resolver || resolver.generator || !isResolver(types, resolver)) return;
    const answers = branchesOf(returned).filter((node) => looksLikeStream(types.typeOf(node), types));
    for (const node of answers.flatMap((answer) => culpritsIn(answer, types))) {
      report({ node, messageId: "trpcResult", suggest: toPlainForm(node, tools) });
    }
  },
};

/** `find` becomes `(options) => find(options).toJSON()`. */
function wrapResolver(node: Node, signature: ts.Signature, { types, edits }: Tools): Suggestion[] {
  const returned = signature.getReturnType();
  // Wrapping a call would repeat it at each request, and take the type from an inline body's parameter.
  if (is(node, "CallExpression")) return [];
  if (!types.awaited(returned).every((type) => types.shapeOf([type], ["Result"]))) return [];
  const options = signature.parameters.length > 0 ? "options" : "";
  const call = `${edits.asReceiver(node)}(${options})`;
  const code = types.members(returned).every((type) => types.shapeOf([type], ["Result"]))
    ? `(${options}) => ${call}.toJSON()`
    : `async (${options}) => (await ${call}).toJSON()`;
  return rewrite(".toJSON()", edits.replace(node, code));
}

/**
 * The same mistake with a resolver that is passed by name, or made by `Result.fn`.
 * @internal
 */
export const passedResolver: Check = {
  selector: "CallExpression[callee.property.name=/^(query|mutation)$/] > .arguments",
  inspect(node, tools) {
    const { types, report } = tools;
    if (is(node, "ArrowFunctionExpression", "FunctionExpression") || !isResolver(types, node)) return;
    const [signature] = types.signatures(types.typeOf(node));
    if (!signature || !looksLikeStream(signature.getReturnType(), types)) return;
    report({ node, messageId: "trpcResult", suggest: wrapResolver(node, signature, tools) });
  },
};
