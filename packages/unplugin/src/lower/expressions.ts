// A `yield*` becomes statements, so all that the language evaluates before it must become statements too.
import type {
  AssignmentExpression,
  JSXElement,
  MemberExpression,
  Node,
  TaggedTemplateExpression,
} from "oxc-parser";
import { type Code, js, placeOf, spanOf, substitute, type Substitution } from "../compile/code.js";
import { bare } from "../compile/syntax.js";
import { type Body, Unprovable } from "./body.js";
import { unwrap } from "./exits.js";
import { checkFormIsFree } from "./limits.js";
import { isTimeless, listOperand, misplacedYield, type Operand, operandsOf } from "./operands.js";

/** When the right side of each logical operator runs, given the value of its left side. */
const RUNS_RIGHT: Record<string, ((left: string) => string) | undefined> = {
  "&&": (left) => left,
  "||": (left) => `!${left}`,
  "??": (left) => `${left} === null || ${left} === void 0`,
};

/**
 * Emits the part of an expression up to its last `yield*`, and gives the rest. The caller must evaluate that
 * before it emits anything else. A string is a variable, which holds the whole value.
 */
export function lower(node: Node, body: Body): Code {
  if (!body.yields(node)) return node;
  if (node.type === "CallExpression" || node.type === "NewExpression") checkFormIsFree(node);
  switch (node.type) {
    case "YieldExpression": {
      if (!node.delegate || !node.argument) throw new Unprovable("a yield lacks its star");
      const variable = hold(node.argument, body);
      body.emit(placeOf(node));
      unwrap(variable, node.argument, body);
      return variable;
    }
    case "ParenthesizedExpression": {
      const rest = lower(node.expression, body);
      return typeof rest === "string" ? rest : js`(${rest})`;
    }
    case "LogicalExpression":
      if (!body.yields(node.right)) return substitute(node, [[node.left, lower(node.left, body)]]);
      return shortCircuit(node.operator, hold(node.left, body), body, () => hold(node.right, body));
    case "ConditionalExpression": {
      const [test, variable] = [lower(node.test, body), body.variable()];
      const branch = (side: Node): Code => body.collect(() => body.save(side, lower(side, body), variable));
      body.emit(js`if (${test}) { ${branch(node.consequent)}} else { ${branch(node.alternate)}}`);
      return variable;
    }
    case "AssignmentExpression":
      return lowerAssignment(node, body);
    case "ChainExpression":
      return lowerChain(node.expression, body);
    case "CallExpression":
      if (!node.arguments.some((argument) => body.yields(argument)))
        return lowerOnlyCallee(node, node.callee, body);
      return call(holdCallee(node.callee, body), node.arguments, body);
    case "TaggedTemplateExpression":
      return body.yields(node.quasi) ? lowerTagged(node, body) : lowerOnlyCallee(node, node.tag, body);
    case "JSXElement":
      return substitute(node, [...holdComponent(node, body), ...lowerInOrder(operandsOf(node), body)]);
    default:
      return substitute(node, lowerInOrder(operandsOf(node), body));
  }
}

/** Evaluates a whole expression now, and gives the variable that holds it. */
export function hold(node: Node, body: Body): string {
  const rest = lower(node, body);
  return typeof rest === "string" ? rest : body.save(node, rest);
}

function lowerInOrder(operands: readonly Operand[], body: Body): Substitution[] {
  const last = operands.findLastIndex(({ node }) => body.yields(node));
  return operands.slice(0, last + 1).flatMap(({ node, convert, use }, index): Substitution[] => {
    if (index === last) return [[node, lower(node, body)]];
    if (!convert && isTimeless(node)) return [];
    if (bare(node).type === "ClassExpression") {
      throw new Unprovable("a class comes before a yield* in one expression, and might lose its name");
    }
    const variable = convert ? body.save(node, convert(lower(node, body), body)) : hold(node, body);
    return [[node, use?.(variable) ?? variable]];
  });
}

function shortCircuit(operator: string, left: string, body: Body, holdRight: () => string): string {
  const right = body.collect(() => body.emit(`${left} = ${holdRight()};`));
  body.emit(js`if (${RUNS_RIGHT[operator]?.(left) ?? ""}) { ${right}}`);
  return left;
}

/** Evaluates the object and the key of a property now. It gives that property, to read or to assign. */
function holdMember(member: MemberExpression, object: string, body: Body): Code {
  if (member.computed) return js`${object}[${hold(member.property, body)}]`;
  return js`${object}.${member.property}`;
}

function lowerAssignment(node: AssignmentExpression, body: Body): Code {
  const left = bare(node.left);
  if (left.type !== "MemberExpression" && body.yields(left)) throw misplacedYield(left);
  if (!body.yields(node.right)) return substitute(node, [[left, lower(left, body)]]);
  const target = left.type === "MemberExpression" ? holdMember(left, hold(left.object, body), body) : left;
  const operator = node.operator.slice(0, -1);
  if (operator === "") return js`${target} = ${lower(node.right, body)}`;
  const before = body.save(left, target);
  if (!RUNS_RIGHT[operator]) return js`${target} = ${before} ${operator} (${lower(node.right, body)})`;
  return shortCircuit(operator, before, body, () =>
    body.save(node, js`${target} = ${lower(node.right, body)}`),
  );
}

function holdComponent({ openingElement: { name }, closingElement }: JSXElement, body: Body): Substitution[] {
  const isHostTag =
    name.type === "JSXIdentifier" ? /^[a-z]|-/.test(name.name) : name.type === "JSXNamespacedName";
  if (isHostTag) return [];
  const variable = body.save(name, name);
  return (closingElement ? [name, closingElement.name] : [name]).map((tag) => [tag, variable]);
}

/** A function that has been evaluated, and the object that it was read from. */
interface Callee {
  readonly value: Code;
  readonly self?: string;
}

function refuseChain(callee: Node): void {
  if (bare(callee).type !== "ChainExpression") return;
  throw new Unprovable("a call with yield* takes its this from an optional chain in brackets");
}

function lowerOnlyCallee(node: Node, callee: Node, body: Body): Code {
  refuseChain(callee);
  return substitute(node, [[callee, lower(callee, body)]]);
}

function holdCallee(callee: Node, body: Body): Callee {
  // In a variable, a namespace such as `Result` would keep a bundler from dropping its unused functions.
  if (body.surroundings.libraryCallees.has(callee)) return { value: callee };
  refuseChain(callee);
  const member = bare(callee);
  if (member.type !== "MemberExpression") return { value: js`${placeOf(callee)}${hold(callee, body)}` };
  return holdMethod(member, hold(member.object, body), body);
}

function holdMethod(member: MemberExpression, self: string, body: Body): Callee {
  return { self, value: [placeOf(member.property), body.save(member, holdMember(member, self, body))] };
}

function call({ value, self }: Callee, args: readonly Node[], body: Body): Code {
  const list = args.length > 0 ? substitute(spanOf(args), lowerInOrder(args.map(listOperand), body)) : "";
  // A method's own `call` may be missing or replaced, as on the proxies of an RPC client.
  return self ? js`globalThis.Reflect.apply(${value}, ${self}, [${list}])` : js`${value}(${list})`;
}

function lowerTagged({ tag, quasi }: TaggedTemplateExpression, body: Body): Code {
  const { value, self } = holdCallee(tag, body);
  const bound = self
    ? body.save(tag, js`(...args) => globalThis.Reflect.apply(${value}, ${self}, args)`)
    : value;
  return [bound, substitute(quasi, lowerInOrder(quasi.expressions.map(listOperand), body))];
}

/** Evaluates an optional chain link by link, and breaks out where a `?.` finds nothing. */
function lowerChain(chain: Node, body: Body): string {
  const [variable, label] = [body.variable(), body.label()];
  const stopAtNothing = (value: Code): void =>
    body.emit(js`if (${value} === null || ${value} === void 0) break ${label};`);

  function holdLink(link: Node): Callee {
    if (link.type === "TSNonNullExpression") return holdLink(link.expression);
    if (link.type === "MemberExpression" && !body.surroundings.libraryCallees.has(link)) {
      const isLink = ["MemberExpression", "CallExpression", "TSNonNullExpression"].includes(link.object.type);
      const object = isLink ? body.save(link.object, holdLink(link.object).value) : hold(link.object, body);
      if (link.optional) stopAtNothing(object);
      return holdMethod(link, object, body);
    }
    if (link.type !== "CallExpression") return holdCallee(link, body);
    const callee = holdLink(link.callee);
    if (link.optional) stopAtNothing(callee.value);
    return { value: body.save(link, call(callee, link.arguments, body)) };
  }

  const links = body.collect(() => body.save(chain, holdLink(chain).value, variable));
  body.emit(js`${variable} = void 0; ${label}: { ${links}}`);
  return variable;
}
