import type ts from "typescript";
import { mocksProducer, setsResolvedValue } from "../analysis/mocks.js";
import { mayBeAsync } from "../analysis/neverthrow.js";
import { isMethodCall } from "../analysis/syntax.js";
import type { Rewrite } from "./rewrite.js";

/** A mock of a function that returned a ResultAsync could resolve to a Result. Now it must return a Task. */
export function rewriteMock({ types, edits, names }: Rewrite, call: ts.CallExpression): void {
  const [value] = call.arguments;
  if (!isMethodCall(call) || !value || !setsResolvedValue(call) || !mocksProducer(types, call)) return;
  edits.replace(call.expression.name, call.expression.name.text.replace("Resolved", "Return"));
  if (!mayBeAsync(types.of(value))) edits.wrap(value, `${names.value("Task", call)}.from(`, ")");
}
