import type { Node } from "oxc-parser";
import { type Code, js, placeOf, substitute, type Substitution } from "../compile/code.js";
import { childrenOf } from "../compile/syntax.js";
import type { Body } from "./body.js";
import { exit, keepingReturn } from "./exits.js";
import { hold, lower } from "./expressions.js";
import { declare, evaluate, lowerFor, lowerForEach, lowerSwitch, lowerWhile } from "./loops.js";
import { misplacedYield } from "./operands.js";

const mayLeave = (node: Node, body: Body): boolean => body.yields(node) || body.returns(node);

/** Rewrites those of some statements that have a `yield*` or a `return`. */
export const rewriteAll = (nodes: readonly (Node | null)[], body: Body): Substitution[] =>
  nodes.flatMap((node): Substitution[] =>
    node && mayLeave(node, body) ? [[node, rewrite(node, body)]] : [],
  );

function rewrite(node: Node, body: Body, labels: Code = ""): Code {
  if (!mayLeave(node, body)) return [labels, node];
  if (node.type === "LabeledStatement") return rewrite(node.body, body, js`${labels}${node.label}: `);
  let rest: Code = "";
  const ahead = body.collect(() => (rest = lowerStatement(node, body)));
  // Braces would end the scope of a declaration, which is always in a list of statements anyway.
  const isScoped = node.type === "VariableDeclaration" && node.kind !== "var";
  const needsBraces = !isScoped && (ahead.length > 0 || rest === "");
  // Labels go right before a loop, for `continue`. Nothing can break out of a statement with no rest.
  const statements = [ahead, rest === "" ? "" : labels, rest];
  return [needsBraces ? js`{ ${statements} }` : statements, { lineOf: node.end }];
}

/** Emits the statements that must go first, and gives what is left of the statement. */
function lowerStatement(node: Node, body: Body): Code {
  const withChildren = (): Code => substitute(node, rewriteAll(childrenOf(node), body));
  const withRound = (round: Node): Code => substitute(node, rewriteAll([round], body));
  switch (node.type) {
    case "ExpressionStatement":
      evaluate(node.expression, body);
      return "";
    case "VariableDeclaration":
      declare(node, body);
      return "";
    case "ReturnStatement": {
      const returned = node.argument
        ? { operand: node.argument, variable: hold(node.argument, body) }
        : undefined;
      body.emit(placeOf(node));
      exit(body, returned);
      return "";
    }
    case "ThrowStatement":
      return js`${placeOf(node)}throw (${lower(node.argument, body)});`;
    case "BlockStatement":
      return withChildren();
    case "IfStatement":
      return substitute(node, [
        [node.test, lower(node.test, body)],
        ...rewriteAll([node.consequent, node.alternate], body),
      ]);
    case "TryStatement": {
      const { block, handler, finalizer } = node;
      if (handler?.param && body.yields(handler.param)) throw misplacedYield(handler.param);
      const parts = rewriteAll([block, handler?.body ?? null], body);
      if (!finalizer || !body.returns(finalizer))
        return substitute(node, [...parts, ...rewriteAll([finalizer], body)]);
      return substitute(node, [...parts, [finalizer, keepingReturn(rewrite(finalizer, body), body)]]);
    }
    case "SwitchStatement":
      return lowerSwitch(
        node,
        rewriteAll(
          node.cases.flatMap(({ consequent }) => consequent),
          body,
        ),
        body,
      );
    case "WhileStatement":
    case "DoWhileStatement":
      return body.yields(node.test) ? lowerWhile(node, rewrite(node.body, body), body) : withRound(node.body);
    case "ForStatement":
      if (![node.init, node.test, node.update].some((part) => body.yields(part))) return withRound(node.body);
      return lowerFor(node, rewrite(node.body, body), body);
    case "ForInStatement":
    case "ForOfStatement":
      if (!body.yields(node.left) && !body.yields(node.right)) return withRound(node.body);
      return lowerForEach(node, rewrite(node.body, body), body);
    default:
      throw misplacedYield(node);
  }
}
