import ts from "typescript";
import { isInert } from "./effects.js";
import { CHAIN_METHODS, mayBeAsync } from "./neverthrow.js";
import { referencesTo } from "./references.js";
import {
  ancestorsInFunction,
  enclosingFunction,
  hasBody,
  isAssigned,
  isAssignment,
  isWait,
  lastName,
  ownNodes,
  receiverOf,
  unwrapped,
} from "./syntax.js";
import type { Types } from "./types.js";

export type Variable = (ts.VariableDeclaration | ts.ParameterDeclaration) & { name: ts.Identifier };

export const isVariable = (node: ts.Node | undefined): node is Variable =>
  node !== undefined &&
  (ts.isVariableDeclaration(node) || ts.isParameter(node)) &&
  ts.isIdentifier(node.name);

/** Whether other files, or other methods, can see it. */
export function escapes(variable: Variable): boolean {
  const flags = ts.ModifierFlags.Export | ts.ModifierFlags.ParameterPropertyModifier;
  return (ts.getCombinedModifierFlags(variable) & flags) !== 0;
}

/** The start of `head.map(…).andThen(…)`. */
export function headOf(types: Types, chain: ts.Node): ts.Node {
  const node = unwrapped(chain);
  const receiver = receiverOf(node);
  const continues = ts.isCallExpression(node) && CHAIN_METHODS.test(lastName(node.expression));
  return receiver && continues && types.receiverKind(node) === "async" ? headOf(types, receiver) : node;
}

/** Whether the node is `okAsync(…)` or `errAsync(…)`, which have no work to start. */
export const isConstant = (types: Types, node: ts.Node): boolean =>
  /^(ok|err)Async$/.test(types.apiCalledBy(unwrapped(node)));

/**
 * Whether a variable's ResultAsync is handed on exactly once, before anything else happens. Only then does it
 * make no difference that a Task starts later, and starts anew at each use.
 */
export function isUsedAtOnce(types: Types, variable: Variable): boolean {
  if (escapes(variable)) return false;
  const references = referencesTo(types, variable.name);
  const writes = references.filter(isAssigned);
  const extended = writes.map(({ parent }) => (isAssignment(parent) ? headOf(types, parent.right) : parent));
  const [read, ...others] = references.filter((node) => !writes.includes(node) && !extended.includes(node));
  const between = read && others.length === 0 ? statementsBefore(variable, read) : undefined;
  if (!between) return false;
  if (writes.length === 0) return between.every((statement) => onlyDeclares(types, statement));

  // A chain that grows from a constant, as in `chain = chain.andThen(…)`, does nothing until its function waits.
  const nodes = between.flatMap(ownNodes);
  return (
    variable.initializer !== undefined &&
    isConstant(types, variable.initializer) &&
    extended.every((head) => references.some((reference) => reference === head) && nodes.includes(head)) &&
    !nodes.some((node) => isWait(node) || ts.isReturnStatement(node) || ts.isThrowStatement(node))
  );
}

/** The statements between a declaration and a read, if that read is sure to follow them once, without a wait. */
function statementsBefore(variable: Variable, read: ts.Node): ts.Statement[] | undefined {
  if (enclosingFunction(read) !== enclosingFunction(variable)) return undefined;
  const path = ancestorsInFunction(read);
  const statement = path.find(ts.isStatement);
  const steps = statement ? path.slice(0, path.indexOf(statement) + 1) : path;
  if (steps.some(isBranching)) return undefined;
  const whole = steps.at(-1) ?? read;
  if (ownNodes(whole).some((node) => isWait(node) && node.end <= read.pos)) return undefined;

  if (ts.isParameter(variable)) {
    const body = hasBody(variable.parent) ? variable.parent.body : undefined;
    if (!statement) return whole === body ? [] : undefined;
    return body && statement.parent === body
      ? statementsOf(body).filter(({ end }) => end <= statement.pos)
      : undefined;
  }
  const declaring = variable.parent.parent;
  if (statement?.parent !== declaring.parent || variable.end !== variable.parent.end) return undefined;
  return statementsOf(declaring.parent).filter(
    ({ pos, end }) => declaring.end <= pos && end <= statement.pos,
  );
}

const statementsOf = (node: ts.Node): readonly ts.Statement[] =>
  ts.isBlock(node) || ts.isSourceFile(node) || ts.isCaseOrDefaultClause(node) || ts.isModuleBlock(node)
    ? node.statements
    : [];

const isBranching = (node: ts.Node): boolean =>
  ts.isConditionalExpression(node) ||
  ts.isBinaryExpression(node) ||
  ts.isOptionalChain(node) ||
  ts.isIterationStatement(node, false) ||
  ts.isExportDeclaration(node) ||
  ts.isClassLike(node) ||
  ts.isTypeNode(node);

function onlyDeclares(types: Types, statement: ts.Statement): boolean {
  if (!ts.isVariableStatement(statement)) {
    return ts.isFunctionDeclaration(statement) || ts.isTypeAliasDeclaration(statement);
  }
  return statement.declarationList.declarations.every((other) => {
    if (isInert(types, other)) return true;
    const type = types.of(other.name);
    const holdsTasks = mayBeAsync(type) || types.isAsyncList(type);
    return holdsTasks && isVariable(other) && !ownNodes(other).some(isWait) && isUsedAtOnce(types, other);
  });
}
