import type { CallExpression, Function as FunctionNode, NewExpression, Node } from "oxc-parser";
import { mentions, namesBoundBy } from "../compile/scopes.js";
import { bare, isFunction, nodesIn } from "../compile/syntax.js";
import { Unprovable } from "./body.js";

const isNamed = (node: Node, name: string): boolean => node.type === "Identifier" && node.name === name;

/** The ways in which a body could notice that it is no longer a generator, or see the compiler's variables. */
function introspection(node: Node): string | undefined {
  switch (node.type) {
    case "WithStatement":
      return "with";
    case "CallExpression":
      return isNamed(bare(node.callee), "eval") ? "eval" : undefined;
    case "MetaProperty":
      return node.meta.name === "new" ? "new.target" : undefined;
    case "MemberExpression":
      return isNamed(node.object, "arguments") && isNamed(node.property, "callee")
        ? "arguments.callee"
        : undefined;
    default:
      return undefined;
  }
}

/** Throws if a body depends on being the very function that it is. */
export function checkIndependence(generator: FunctionNode): void {
  const used = nodesIn(generator).map(introspection).find(Boolean);
  if (used) throw new Unprovable(`the body uses ${used}`);
  const { id, params, body } = generator;
  if (id && [...params, body].some((part) => part && mentions(part, id.name))) {
    throw new Unprovable(`the body mentions its own name, ${id.name}`);
  }
}

/** Throws if a name would mean something else once the statements are in a block or a function of their own. */
export function checkRedeclarations(
  { params }: FunctionNode,
  block: Node,
  statements: readonly Node[],
): void {
  const inner = nodesIn(block, isFunction);
  const variables = inner
    .filter((node) => node.type === "VariableDeclaration" && node.kind === "var")
    .flatMap(namesBoundBy);
  const functions = inner.filter((node) => node.type === "FunctionDeclaration");
  const names = [...params.flatMap(namesBoundBy), ...new Set(variables)];
  const topLevel = functions.filter((node) => statements.includes(node)).flatMap(namesBoundBy);
  const all = [...names, ...functions.flatMap(namesBoundBy)];
  const repeated = [...names, ...topLevel].find((name) => all.indexOf(name) !== all.lastIndexOf(name));
  if (repeated !== undefined) throw new Unprovable(`the body declares ${repeated} twice`);
}

const isImportMeta = (node: Node): boolean => node.type === "MetaProperty" && node.meta.name === "import";

/** Throws for a call that a bundler recognises by its form, such as `new Worker(new URL(…, import.meta.url))`. */
export function checkFormIsFree(call: CallExpression | NewExpression): void {
  const callee = bare(call.callee);
  const isRead =
    call.type === "NewExpression"
      ? nodesIn(call).some(isImportMeta)
      : isNamed(callee, "require") || (callee.type === "MemberExpression" && isImportMeta(callee.object));
  if (isRead) throw new Unprovable("yield* is in a call that a bundler may need to read");
}
