import type { CallExpression, Function as FunctionNode, Node } from "oxc-parser";
import { type Code, js, placeOf, spanOf, substitute, type Substitution } from "../compile/code.js";
import { bare, isDirective, isFunction, nodesIn } from "../compile/syntax.js";
import { Body, type Surroundings, Unprovable } from "./body.js";
import { withEnding } from "./exits.js";
import { placeToInline } from "./inlining.js";
import { checkIndependence, checkRedeclarations } from "./limits.js";
import { rewriteAll } from "./statements.js";

const hasCleanup = (node: Node): boolean =>
  node.type === "TryStatement" ||
  node.type === "ForOfStatement" ||
  (node.type === "VariableDeclaration" && node.kind.endsWith("using"));

function surelyWaits(node: Node | null | undefined): boolean {
  if (node?.type === "ExpressionStatement") return surelyWaits(node.expression);
  if (node?.type === "VariableDeclaration") return node.declarations.some(({ init }) => surelyWaits(init));
  return !!node && ["AwaitExpression", "YieldExpression"].includes(bare(node).type);
}

/** An async generator throws at once if it cannot bind its arguments, where an async function would reject. */
const mustBindFirst = ({ async: isAsync, params }: FunctionNode): boolean =>
  isAsync &&
  params.some((param) => (param.type === "RestElement" ? param.argument : param).type !== "Identifier");

/** The body's braces and what is between them, with early returns. */
function plainBlock(
  generator: FunctionNode,
  block: Node & { body: Node[] },
  surroundings: Surroundings,
): Code {
  const statements = block.body.filter((statement) => !isDirective(statement));
  const body = new Body(block, surroundings, {
    isAsync: generator.async,
    hasCleanup: nodesIn(block, isFunction).some(hasCleanup),
    waitedFrom: statements.find(surelyWaits)?.end ?? Infinity,
  });
  checkIndependence(generator);
  if (mustBindFirst(generator) || body.traits.hasCleanup) checkRedeclarations(generator, block, statements);

  const [start, end] = [block.body.findLast(isDirective)?.end ?? block.start + 1, block.end - 1];
  const rewritten = substitute({ start, end }, rewriteAll(statements, body));
  const ended = withEnding([rewritten, placeOf({ start: end, end })], body);
  const inside = js` ${body.declarations} ${ended} `;
  const opening = [{ lineOf: block.start }, { start: block.start, end: start }];
  return js`${opening};${mustBindFirst(generator) ? js` return (async () => {${inside}})(); ` : inside}}`;
}

/** The head of the generator, less its star and its return type. */
function plainHead(generator: FunctionNode): Code {
  const { id, typeParameters, params } = generator;
  const keyword = generator.async && !mustBindFirst(generator) ? "async function" : "function";
  const list = params.length > 0 ? [{ lineOf: spanOf(params).start }, spanOf(params)] : "";
  return js`${placeOf(generator)}${keyword} ${id ?? ""}${typeParameters ?? ""}(${list})`;
}

/** Compiles a call of `gen` or `fn`, and tells which node the code replaces. Or it throws `Unprovable`. */
export function compileBlock(
  call: CallExpression,
  ancestors: readonly Node[],
  surroundings: Surroundings,
): Substitution {
  const { maker, helpers } = surroundings;
  const [last, self, ...extra] = call.arguments.toReversed();
  const generator = last && bare(last);
  if (generator?.type !== "FunctionExpression" || !generator.generator || !generator.body) {
    throw new Unprovable("its body is not a generator function that is written in the call");
  }
  if (extra.length > 0 || (self && (maker.method === "fn" || self.type === "SpreadElement"))) {
    throw new Unprovable("the call has other arguments than expected");
  }
  if (self && nodesIn(self, isFunction).some(({ type }) => type === "YieldExpression")) {
    throw new Unprovable("its first argument has a yield");
  }
  if (generator.async && maker.kind === "Option") throw new Unprovable("an Option block cannot be async");

  const block = plainBlock(generator, generator.body, surroundings);
  const plain = js`${plainHead(generator)} ${block}`;
  const closing = { lineOf: call.end };
  if (maker.method === "fn") return [call, js`${helpers.fn(generator.async)}(${plain}${closing})`];
  const place = placeToInline(call, ancestors, generator, self);
  // The outer braces let the body declare the name of a parameter.
  if (place) return [place, js`{ ${block}${{ lineOf: place.end }} }`];
  // After a line with no semicolon, an opening bracket would be read as a call.
  const startsStatement = ancestors.some(
    ({ type, start }) => type === "ExpressionStatement" && start === call.start,
  );
  return [
    call,
    js`${startsStatement ? "void 0, " : ""}(${plain})${self ? js`.call(${self}` : "("}${closing})`,
  ];
}
