import ts from "typescript";
import { isTaskBlock } from "../analysis/blocks.js";
import { hasBody, lastName, ownNodes, returnedBy, unwrapped } from "../analysis/syntax.js";
import { headOf, isConstant } from "../analysis/variables.js";
import type { Rewrite } from "./rewrite.js";

/**
 * neverthrow calls a chain's callbacks in a later microtask, and a Task calls them at once if nothing before them
 * waits. That shows where a chain is started and the code goes on, so there the chain is made to wait.
 */
export function delayCallbacks(rewrite: Rewrite, started: readonly ts.Node[]): void {
  const heads = new Set<ts.Node>();
  for (const chain of started) {
    const found = eagerHeads(rewrite, chain, new Set());
    const isEditable = (head: ts.Node): boolean =>
      head.getSourceFile() === rewrite.file && !ts.isFunctionExpression(head);
    if (found.every(isEditable)) for (const head of found) heads.add(head);
    else
      rewrite.mark(
        chain,
        "The first callbacks of this Task may now run before the next statement, and no longer after it.",
      );
  }
  for (const head of heads) {
    rewrite.append(head, ".run()");
    rewrite.edits.wrap(head, `${rewrite.names.value("Task", head)}.from(`, ")");
  }
}

/** The starts of chains, here or in the functions called, that may go on to a callback without waiting. */
function eagerHeads(rewrite: Rewrite, chain: ts.Node, seen: Set<ts.Node>): ts.Node[] {
  const head = headOf(rewrite.types, chain);
  if (seen.has(head)) return [];
  seen.add(head);
  const inner = sourcesOf(rewrite, head).flatMap((source) => eagerHeads(rewrite, source, seen));
  const body = ts.isCallExpression(head) && head.arguments[0];
  if (body && isTaskBlock(rewrite.types, body)) {
    const yielded = ownNodes(body.body).find(ts.isYieldExpression)?.expression;
    if (yielded && mayNotWait(rewrite, yielded, new Set())) return [body];
  }
  return inner.length === 0 && head !== unwrapped(chain) && mayNotWait(rewrite, head, new Set())
    ? [head]
    : inner;
}

function mayNotWait(rewrite: Rewrite, chain: ts.Node, seen: Set<ts.Node>): boolean {
  const head = headOf(rewrite.types, chain);
  if (seen.has(head)) return false;
  seen.add(head);
  if (
    isConstant(rewrite.types, head) ||
    /fromSafePromise\(\s*Promise\.resolve\(/.test(head.getText().slice(0, 80))
  )
    return true;
  if (rewrite.types.receiverKind(head) === "sync" && ts.isCallExpression(head))
    return lastName(head.expression).startsWith("async");
  return sourcesOf(rewrite, head).some((source) => mayNotWait(rewrite, source, seen));
}

/** The expressions that a ResultAsync may come from. For a method of an interface, those of its namesakes. */
function sourcesOf({ types, analysis }: Rewrite, node: ts.Node): ts.Node[] {
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  if (ts.isIdentifier(node)) {
    const declaration = types.symbolOf(node)?.valueDeclaration;
    if (!declaration || !ts.isVariableDeclaration(declaration) || !declaration.initializer) return [];
    const { initializer } = declaration;
    return isConstant(types, initializer) || analysis.fates.ofValue(initializer).kind === "passed"
      ? [initializer]
      : [];
  }
  if (!ts.isCallExpression(node) || types.apiCalledBy(node) !== "") return [];
  const callee = types.declarationCalledBy(node);
  const bodies = hasBody(callee) ? [callee] : types.functions.producers(lastName(node.expression));
  return bodies.filter(hasBody).flatMap(returnedBy);
}
