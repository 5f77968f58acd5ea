import ts from "typescript";
import { type Fate, needsPromise } from "../analysis/fate.js";
import { isNullish, mayBeAsync, partsOf, returnTypesOf } from "../analysis/neverthrow.js";
import {
  isAssignment,
  isInlineFunction,
  lastName,
  receiverOf,
  returnerOf,
  unwrapped,
  withParentheses,
} from "../analysis/syntax.js";
import { isConstant, isVariable } from "../analysis/variables.js";
import type { Rewrite } from "./rewrite.js";

/** What an expression that had a ResultAsync now has: a Task that is yet to start, one that has, or its promise. */
export function stateOf(rewrite: Rewrite, expression: ts.Node): "cold" | "hot" | "promise" {
  const { types, analysis } = rewrite;
  const node = unwrapped(expression);
  if (ts.isIdentifier(node)) {
    const declaration = types.symbolOf(node)?.valueDeclaration;
    if (!isVariable(declaration) || declaration.getSourceFile() !== rewrite.file) return "hot";
    // Only a local variable, or the parameter of a function that is called by name, was left cold.
    const isSetByOthers = ts.isParameter(declaration)
      ? isElementParameter(declaration)
      : !ts.isVariableStatement(declaration.parent.parent);
    if (isSetByOthers) return "hot";
    const fate = analysis.fates.ofVariable(declaration);
    const holdsPromise = needsPromise(fate) && ts.isVariableDeclaration(declaration) && !declaration.type;
    return holdsPromise ? "promise" : fate.kind === "passed" ? "cold" : "hot";
  }
  if (ts.isCallExpression(node)) {
    const isLookup =
      /^(get|at|pop|shift|find)$/.test(lastName(node.expression)) && isCollection(rewrite, receiverOf(node));
    return isLookup || isConstant(types, node) ? "hot" : "cold";
  }
  return ts.isConditionalExpression(node) || ts.isTaggedTemplateExpression(node) ? "cold" : "hot";
}

const isElementParameter = ({ parent }: ts.ParameterDeclaration): boolean =>
  isInlineFunction(parent) &&
  ts.isCallExpression(parent.parent) &&
  /^(map|forEach|filter)$/.test(lastName(parent.parent.expression));

const isCollection = ({ types }: Rewrite, node: ts.Node | undefined): boolean =>
  node !== undefined && /^(Readonly|Weak)?(Array|Map)$/.test(types.of(node).getSymbol()?.name ?? "");

/** Runs a Task where its ResultAsync was awaited, dropped or stored. Tells whether it starts without a wait. */
export function runValue(rewrite: Rewrite, node: ts.Node): boolean {
  const { edits, names, types } = rewrite;
  const state = stateOf(rewrite, node);
  if (state === "promise") return false;
  const fate = rewrite.analysis.fates.ofValue(node);
  if (fate.doubt) rewrite.mark(node, fate.doubt);
  if (fate.kind === "passed" || (fate.kind === "shared" && state === "hot")) return false;

  const parts = partsOf(types.of(node));
  const others = parts.filter((part) => !mayBeAsync(part) && !isNullish(part));
  const isOptional = parts.some(isNullish);
  if (others.length === 0 && !(isOptional && fate.kind === "shared")) {
    rewrite.append(node, mayBeMissing(rewrite, node) ? "?.run()" : ".run()");
    if (fate.kind === "shared") edits.wrap(node, `${names.value("Task", node)}.from(`, ")");
  } else if (
    fate.kind !== "shared" &&
    !isOptional &&
    others.every((type) => types.settlesToResult(type)) &&
    !ts.isPropertyAccessExpression(node.parent)
  ) {
    edits.wrap(node, `${names.value("Task", node)}.from(`, ").run()");
  } else {
    rewrite.mark(
      node,
      "This may be a Task, which does nothing until it is run. Test it with Task.is, and run it.",
    );
    return false;
  }
  if (fate.kind === "delegated") edits.wrap(node, "await ", "");
  dropReturnType(rewrite, node, fate);
  return state === "cold" && (fate.kind === "started" || fate.kind === "shared");
}

/** `await` takes `undefined` too, also where the types do not show it. */
function mayBeMissing({ types, analysis }: Rewrite, node: ts.Node): boolean {
  const { parent } = withParentheses(node);
  if (ts.isCallChain(node)) {
    const returned = returnTypesOf(types.of(node.expression));
    return returned.flatMap(partsOf).some(isNullish);
  }
  const hasFallback =
    ts.isBinaryExpression(parent) &&
    parent.left.end >= node.end &&
    !isAssignment(parent) &&
    parent.operatorToken.kind !== ts.SyntaxKind.CommaToken;
  const isUnchecked =
    ts.isElementAccessExpression(node) || (!analysis.checksNull && !ts.isCallExpression(node));
  return (
    partsOf(types.of(node)).some(isNullish) ||
    hasFallback ||
    (isUnchecked && !ts.isPropertyAccessExpression(parent))
  );
}

/** A callback that was declared to return a ResultAsync now returns the promise of its run. */
function dropReturnType({ types, edits }: Rewrite, node: ts.Node, fate: Fate): void {
  const owner = returnerOf(node);
  if (!owner?.type || !needsPromise(fate) || !mayBeAsync(types.of(owner.type))) return;
  const annotation = { start: owner.type.pos - 1, end: owner.type.end };
  if (!edits.isReplaced(annotation)) edits.replace(annotation, "");
}
