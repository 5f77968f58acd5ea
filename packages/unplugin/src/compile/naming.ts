import type { CallExpression, Node } from "oxc-parser";
import { js } from "./code.js";
import type { Output } from "./output.js";
import { bare, isFunction, isWrapper, keyName } from "./syntax.js";

/** After these methods, a variable holds the outcome of a Task and not the Task. */
const RUNS = new Set(["run", "start"]);

function nameOfTarget(target: Node): string | undefined {
  if (target.type === "MemberExpression") return keyName(target.property, target.computed);
  return target.type === "Identifier" ? target.name : undefined;
}

/** The name of the variable or property that holds `node`, or of the function that returns it. */
function nameFor(node: Node, ancestors: readonly Node[]): string | undefined {
  if (isFunction(node) && node.id) return node.id.name;
  const parent = ancestors.at(-1);
  if (!parent) return undefined;
  const ofParent = (): string | undefined => nameFor(parent, ancestors.slice(0, -1));
  switch (parent.type) {
    case "VariableDeclarator":
      return nameOfTarget(parent.id);
    case "AssignmentExpression":
    case "AssignmentPattern":
      return nameOfTarget(parent.left);
    case "Property":
    case "PropertyDefinition":
    case "AccessorProperty":
    case "MethodDefinition":
      return keyName(parent.key, parent.computed);
    case "MemberExpression":
      return parent.object === node && !RUNS.has(nameOfTarget(parent) ?? "") ? ofParent() : undefined;
    case "CallExpression":
      return parent.callee === node ? ofParent() : undefined;
    case "ArrowFunctionExpression":
      return ofParent();
    case "ReturnStatement": {
      const owner = ancestors.findLast(isFunction);
      return owner && nameFor(owner, ancestors.slice(0, ancestors.indexOf(owner)));
    }
    default:
      return isWrapper(parent) ? ofParent() : undefined;
  }
}

/** Names the body of a block that stays a generator, if it is anonymous. */
export function nameBody(call: CallExpression, ancestors: readonly Node[], output: Output): void {
  const last = call.arguments.at(-1);
  const body = last && bare(last);
  if (body?.type !== "FunctionExpression" || !body.generator || body.id) return;
  const name = nameFor(call, ancestors);
  // As the key of an object literal, `__proto__` would set the prototype.
  if (name === undefined || name === "__proto__") return;
  // A function takes the name of its key. Written after `function*`, the name would hide the outer variable.
  const key = JSON.stringify(name);
  output.rewrite(body, js`({ ${key}: ${body} })[${key}]`);
}
