import ts from "typescript";
import { fateOfFunction } from "../analysis/call-fate.js";
import { mayBeAsync, mayBePromise, partsOf } from "../analysis/neverthrow.js";
import { freshName } from "../analysis/references.js";
import { callTaking, isAssignment, isWrapper, lastName } from "../analysis/syntax.js";
import type { Rewrite } from "./rewrite.js";

/** Wraps a function that returns a Task, where it is given to code that would not run that Task. */
export function runReturned(rewrite: Rewrite, node: ts.Node): void {
  const { types, edits, names } = rewrite;
  const call = callTaking(node);
  // The rule for andTee and orTee wraps their callbacks itself.
  if (call && lastName(call.expression).endsWith("Tee")) return;
  const fate = fateOfFunction(rewrite.analysis.fates, node);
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
