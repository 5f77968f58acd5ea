import ts from "typescript";
import { type Fate, needsPromise } from "../analysis/fate.js";
import {
  isNullish,
  mayBeAsync,
  mayBePromise,
  mayBeResult,
  partsOf,
  returnTypesOf,
} from "../analysis/neverthrow.js";
import { freshName } from "../analysis/references.js";
import {
  callTaking,
  enclosingFunction,
  isAssignment,
  isWrapper,
  isInlineFunction,
  lastName,
  receiverOf,
  unwrapped,
  withParentheses,
} from "../analysis/syntax.js";
import { isConstant, isVariable } from "../analysis/variables.js";
import type { Rewrite } from "./rewrite.js";

/** What an expression that had a ResultAsync now has: a Task that is yet to start, one that has, or its promise. */
function stateOf(rewrite: Rewrite, expression: ts.Node): "cold" | "hot" | "promise" {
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
  const isResultLike = (type: ts.Type): boolean => mayBeResult(types.checker.getAwaitedType(type) ?? type);
  if (others.length === 0 && !(isOptional && fate.kind === "shared")) {
    rewrite.append(node, mayBeMissing(rewrite, node) ? "?.run()" : ".run()");
    if (fate.kind === "shared") edits.wrap(node, `${names.value("Task", node)}.from(`, ")");
  } else if (
    fate.kind !== "shared" &&
    !isOptional &&
    others.every(isResultLike) &&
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
  const owner = enclosingFunction(node);
  const exit = ts.findAncestor(
    node,
    ({ parent }) => !ts.isConditionalExpression(parent) && !ts.isParenthesizedExpression(parent),
  );
  const isReturned = exit && (exit.parent === owner || ts.isReturnStatement(exit.parent));
  if (!owner?.type || !isReturned || !needsPromise(fate) || !mayBeAsync(types.of(owner.type))) return;
  const annotation = { start: owner.type.pos - 1, end: owner.type.end };
  if (!edits.isReplaced(annotation)) edits.replace(annotation, "");
}

/** Runs the members of a stored list that goes to `Promise.all` or the like. */
export function runList(rewrite: Rewrite, node: ts.Node): void {
  const { types, edits } = rewrite;
  // The members of a list that is made here have been seen to one by one.
  const isMadeHere =
    ts.isCallExpression(node) &&
    /^(map|flatMap|from)$/.test(lastName(node.expression)) &&
    node.arguments.some((argument) => types.of(argument).getCallSignatures().length > 0);
  if (isMadeHere || stateOf(rewrite, node) === "promise") return;
  const fate = rewrite.analysis.fates.ofValue(node, true);
  if (fate.doubt) rewrite.mark(node, fate.doubt);
  const isDropped = ts.isExpressionStatement(node.parent) || ts.isVoidExpression(node.parent);
  if (!needsPromise(fate) || isDropped) return;
  const members = types
    .typeArgumentsOf(types.of(node))
    .slice(0, types.checker.isTupleType(types.of(node)) ? undefined : 1);
  const isMixed = members.flatMap(partsOf).some((part) => !mayBeAsync(part));
  const task = isMixed ? rewrite.names.value("Task", node) : "";
  const run = isMixed ? `(task) => (${task}.is(task) ? task.run() : task)` : "(task) => task.run()";
  if (types.checker.isArrayLikeType(types.of(node))) rewrite.append(node, `.map(${run})`);
  else edits.wrap(node, "Array.from(", `, ${run})`);
}

/** Wraps a function that returns a Task, where it is given to code that would not run that Task. */
export function runReturned(rewrite: Rewrite, node: ts.Node): void {
  const { types, edits, names } = rewrite;
  const call = callTaking(node);
  // The rule for andTee and orTee wraps their callbacks itself.
  if (call && lastName(call.expression).endsWith("Tee")) return;
  const fate = rewrite.analysis.fates.ofFunction(node);
  if (fate.doubt) rewrite.mark(node, fate.doubt);
  if (fate.kind === "passed" || fate.doubt) return;
  const own = types.of(node).getCallSignatures();
  const expected = ts.isExpression(node) ? types.checker.getContextualType(node) : undefined;
  const given = expected && partsOf(expected).flatMap((part) => part.getCallSignatures())[0];
  const [signature] = own;
  const isPlain = own.length === 1 && signature && partsOf(signature.getReturnType()).every(mayBeAsync);
  const isName = /^[\w$.#]+$/.test(node.getText()) && !ts.isShorthandPropertyAssignment(node.parent);
  if (
    !isPlain ||
    !isName ||
    !given ||
    given.declaration === signature.declaration ||
    mayBePromise(signature.getReturnType())
  ) {
    rewrite.mark(
      node,
      "This function now returns a Task, which the code that gets it may not run just once. Wrap it in one that calls .run().",
    );
    return;
  }
  const hasRest = ({ declaration }: ts.Signature): boolean =>
    declaration !== undefined && ts.hasRestParameter(declaration);
  const count = hasRest(given) ? Infinity : given.parameters.length;
  const list = hasRest(signature)
    ? "...args"
    : signature.parameters
        .slice(0, count)
        .map(({ name }) => freshName(name.startsWith("__") ? `input${name.slice(2)}` : name, node))
        .join(", ");
  const run = `(${list}).run()`;
  if (fate.kind === "shared") edits.wrap(node, `(${list}) => ${names.value("Task", node)}.from(`, `${run})`);
  else edits.wrap(node, `(${list}) => `, run);
  if (isWrapper(node.parent) || (ts.isBinaryExpression(node.parent) && !isAssignment(node.parent)))
    edits.wrap(node, "(", ")");
}
