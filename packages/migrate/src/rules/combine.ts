import ts from "typescript";
import { partsOf } from "../analysis/neverthrow.js";
import { takeTypeArguments } from "./annotations.js";
import type { Rewrite } from "./rewrite.js";

/** Rewrites `combine` and `combineWithAllErrors`, of Results or of ResultAsyncs. */
export function rewriteCombine(rewrite: Rewrite, call: ts.CallExpression, api: string): void {
  const { edits, names, types } = rewrite;
  const isTask = api.startsWith("ResultAsync");
  const error = partsOf(types.of(call)).map((part) => types.typeArgumentsOf(part)[1])[0];
  takeTypeArguments(rewrite, call);

  if (api.endsWith("WithAllErrors")) {
    const validation = names.value("Validation", call);
    edits.replace(call.expression, isTask ? `${names.value("Task", call)}.validate` : `${validation}.all`);
    rewrite.append(call, `.mapErr(${validation}.errors)`);
    const errors = error ? types.typeArgumentsOf(error).flatMap(partsOf) : [];
    if (errors.some((part) => part.getProperty("_tag") && part.getProperty("issues"))) {
      rewrite.mark(
        call,
        'An error with _tag "Invalid" and a list of issues is now flattened into those issues.',
      );
    }
  } else if (!isTask) {
    edits.replace(call.expression, `${names.value("Result", call)}.all`);
  } else if (error && error.flags & ts.TypeFlags.Never) {
    edits.replace(call.expression, `${names.value("Task", call)}.all`);
  } else {
    // Task.all would cancel the others at the first Err in time. neverthrow waits, and gives the first in order.
    edits.replace(call.expression, `${names.value("Task", call)}.allSettled`);
    rewrite.append(call, `.andThen((results) => ${names.value("Result", call)}.all(results))`);
  }
}
