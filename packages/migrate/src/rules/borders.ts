import ts from "typescript";
import {
  isFromLibrary,
  isNeverthrowFile,
  mayBeAsync,
  mayBeResult,
  returnTypesOf,
} from "../analysis/neverthrow.js";
import { lastName } from "../analysis/syntax.js";
import type { Rewrite } from "./rewrite.js";

/** Whether an earlier migration has converted what this call returns. */
export function isConverted({ parent }: ts.Node): boolean {
  if (ts.isCallExpression(parent)) return parent.expression.getText().endsWith("Result.from");
  return lastName(parent) === "then" && parent.parent.getText().endsWith("Result.from(result))");
}

/** Converts what a library that is itself built on neverthrow returns, and marks what is handed to it. */
export function convertAtBorder(rewrite: Rewrite, call: ts.CallExpression): void {
  const { types, names, edits } = rewrite;
  const callee = types.declarationCalledBy(call);
  const home = callee?.getSourceFile();
  if (!callee || !home || !isFromLibrary(callee) || isNeverthrowFile(home.fileName)) return;
  const isOld = (type: ts.Type): boolean => mayBeAsync(type) || mayBeResult(type);
  const written = types.declaredReturnOf(callee);
  const takesOld = callee.parameters.some((parameter) =>
    [types.of(parameter), ...returnTypesOf(types.of(parameter))].some(isOld),
  );
  if (takesOld)
    rewrite.mark(call, "This library takes neverthrow's values, and now gets tworail's. Convert them.");
  if (!written || !types.settlesToResult(written)) return;
  rewrite.usesOldLibrary = true;
  if (isConverted(call)) return;
  const convert = `${names.value("Result", call)}.from(`;
  if (mayBeResult(written)) edits.wrap(call, convert, ")");
  else rewrite.append(call, `.then((result) => ${convert}result))`);
  if (mayBeAsync(written)) edits.wrap(call, `${names.value("Task", call)}.from(`, ")");
}
