import ts from "typescript";
import { isFromLibrary, mayBeAsync, returnsAsync, returnTypesOf } from "../analysis/neverthrow.js";
import type { Rewrite } from "./rewrite.js";

/** Marks a method that returns a Task to callers which know nothing of Tasks: a framework, or a base type's. */
export function markForeignCallers(
  rewrite: Rewrite,
  method: ts.MethodDeclaration | ts.PropertyDeclaration,
): void {
  const { types } = rewrite;
  if (!returnsAsync(types.of(method))) return;
  const { parent } = method;
  const bases = ts.isObjectLiteralExpression(parent)
    ? [types.checker.getContextualType(parent)]
    : (parent.heritageClauses ?? []).flatMap((clause) => clause.types.map((base) => types.of(base)));
  if (ts.getDecorators(method)?.length) {
    rewrite.mark(
      method.name,
      "This decorated method now returns a Task. If a framework calls it, return task.run().",
    );
  } else if (bases.some((base) => base && expectsNoTask(rewrite, base, method.name.getText()))) {
    rewrite.mark(
      method.name,
      "This method now returns a Task, which callers of its base type will not run. Return task.run().",
    );
  }
}

function expectsNoTask({ types }: Rewrite, type: ts.Type, name: string): boolean {
  const member = type.getNonNullableType().getProperty(name);
  const returned = member ? returnTypesOf(types.checker.getTypeOfSymbol(member)) : [];
  return returned.length > 0 && !returned.some((type) => mayBeAsync(type) || type.flags & ts.TypeFlags.Any);
}

/** Marks an object whose methods return Tasks, where it is taken for a type whose methods do not. */
export function markWidenedObject(rewrite: Rewrite, node: ts.Expression): void {
  const { types } = rewrite;
  const type = types.of(node);
  if (!(type.flags & ts.TypeFlags.Object)) return;
  const producers = type
    .getProperties()
    .filter(
      (member) =>
        member.valueDeclaration &&
        !isFromLibrary(member.valueDeclaration) &&
        returnsAsync(types.checker.getTypeOfSymbol(member)),
    );
  const expected = producers.length > 0 ? types.checker.getContextualType(node) : undefined;
  const lost = expected && producers.find(({ name }) => expectsNoTask(rewrite, expected, name));
  if (lost)
    rewrite.mark(
      node,
      `Its method ${lost.name} now returns a Task, which the code that gets it will not run.`,
    );
}
