import type ts from "typescript";
import { rewrite } from "../suggestions.js";
import { is } from "../syntax.js";
import type { Check } from "./check.js";

/**
 * `ok` and `Task.ok` are overloaded, and the compiler infers nothing through an overloaded callback.
 * @internal
 */
export const bareOk: Check = {
  selector: "CallExpression > .arguments",
  inspect(node, { types, edits, report }) {
    if (!is(node, "Identifier", "MemberExpression")) return;
    const [empty, full] = types.signatures(types.typeOf(node));
    if (empty?.parameters.length !== 0 || !full?.typeParameters) return;

    const [expected] = types.signatures(types.expectedAt(node));
    const given = expected?.parameters[0];
    if (!given || types.isNamed(types.checker.getTypeOfSymbol(given), "unknown", "any")) return;
    const isLost = (made: ts.Type): boolean =>
      !!types.shapeOf([made], ["Result", "Task"]) &&
      /^(Ok|Task)<unknown[,>]/.test(types.checker.typeToString(made));
    if (!types.members(expected.getReturnType()).some(isLost)) return;

    const code = `(value) => ${edits.asReceiver(node)}(value)`;
    report({ node, messageId: "bareOk", suggest: rewrite(code, edits.replace(node, code)) });
  },
};
