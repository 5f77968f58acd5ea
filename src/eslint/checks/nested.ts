import type { TSESLint } from "@typescript-eslint/utils";
import { valuesOf } from "../contents.js";
import { importingTask } from "../imports.js";
import type { Shape } from "../shapes.js";
import { rewrite } from "../suggestions.js";
import { type MethodCall, methodCall } from "../syntax.js";
import type { Check, Tools } from "./check.js";

/** For each call that only wraps what its callback returns, the one that runs it. */
const RUNS_IT: Partial<Record<string, string>> = {
  "Task.map": "andThen",
  "Task.mapErr": "orElse",
  "Task.try": "from",
  "Stream.map": "traverse",
  "Result.map": "andThen",
  "Result.mapErr": "orElse",
  "Option.map": "mapOr",
};

/** After one of these, the inner Task is at hand again. */
const TAKES_IT_OUT = /^(flatten|andThen|traverse|forEach|match|mapOr|unwrap.*)$/;

function switchMethod(
  { call, receiver, method }: MethodCall,
  owner: Shape,
  better: string,
  { source, edits }: Tools,
): TSESLint.ReportFixFunction | undefined {
  const [callback, onThrow] = call.arguments;
  if (onThrow) return undefined;
  if (owner !== "Result" && owner !== "Option") return edits.replace(method, better);
  const code =
    owner === "Result"
      ? `Task.from(${source.getText(receiver)}).${better}(${source.getText(callback)})`
      : `${edits.asReceiver(receiver)}.${better}(Task.ok(), ${source.getText(callback)})`;
  return importingTask(source, call, edits.replace(call, code));
}

/** @internal */
export const nestedTask: Check = {
  selector: "CallExpression[callee.property.name=/^(map|mapErr|try)$/]",
  inspect(node, tools) {
    const { types, report } = tools;
    const parts = methodCall(node);
    const callback = parts?.call.arguments[0];
    if (!parts || !callback) return;
    const { receiver, method } = parts;
    const isTry = method.name === "try";
    const owner = types.shapeOf(isTry ? node : receiver, ["Task", "Stream", "Result", "Option"]);
    const better = owner && RUNS_IT[`${owner}.${method.name}`];
    if (!better || TAKES_IT_OUT.test(methodCall(node.parent?.parent)?.method.name ?? "")) return;
    const returned = types.signatures(types.typeOf(callback)).map((signature) => signature.getReturnType());
    if (!types.shapeOf(returned, ["Task"])) return;
    if (isTry && !types.shapeOf(valuesOf(types, types.typeOf(node)), ["Task"])) return;

    const instead = owner === "Result" ? `Task.from(result).${better}` : better;
    const suggest = rewrite(instead, switchMethod(parts, owner, better, tools));
    report({ node: method, messageId: "nestedTask", data: { method: method.name, instead }, suggest });
  },
};
