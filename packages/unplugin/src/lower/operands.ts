import type { JSXElement, JSXFragment, Node, ObjectExpression } from "oxc-parser";
import { type Code, js } from "../compile/code.js";
import { bare, isFunction, isWrapper } from "../compile/syntax.js";
import { type Body, Unprovable } from "./body.js";

/** A part of an expression. If a `yield*` comes after it, it must be evaluated ahead, and then used in place. */
export interface Operand {
  readonly node: Node;
  /** What the language does with the value at once, such as spreading it. */
  readonly convert?: (value: Code, body: Body) => Code;
  /** What stands in its place, given the variable that holds it. */
  readonly use?: (variable: string) => Code;
}

/** Whether it makes no difference when an expression is evaluated. */
export function isTimeless(expression: Node): boolean {
  const node = bare(expression);
  return isFunction(node) || ["Literal", "ThisExpression", "PrivateIdentifier"].includes(node.type);
}

const plain = (node: Node): Operand => ({ node });

export const listOperand = (node: Node): Operand =>
  node.type === "SpreadElement" ? { node: node.argument, convert: (list) => js`[...${list}]` } : { node };

const spreadObject = (node: Node): Operand => ({ node, convert: (object) => js`{ ...${object} }` });

function propertyOperands(property: ObjectExpression["properties"][number]): Operand[] {
  if (property.type === "SpreadElement") return [spreadObject(property.argument)];
  const { key, value } = property;
  if (property.shorthand && key.type === "Identifier") {
    // The brackets keep `__proto__` an ordinary key.
    const name = key.name === "__proto__" ? `["__proto__"]` : key.name;
    return [{ node: value, use: (variable) => `${name}: ${variable}` }];
  }
  const toKey: Operand["convert"] = (name, body) => js`${body.surroundings.helpers.toPropertyKey()}(${name})`;
  return property.computed ? [{ node: key, convert: toKey }, plain(value)] : [plain(value)];
}

function jsxValueOperands(node: Node | null): Operand[] {
  switch (node?.type) {
    case "JSXExpressionContainer":
      return node.expression.type === "JSXEmptyExpression" ? [] : [plain(node.expression)];
    case "JSXSpreadChild":
      return [{ node: node.expression, convert: (list) => js`[...${list}]` }];
    case "JSXElement":
    case "JSXFragment":
      return [{ node, use: (variable) => `{${variable}}` }];
    default:
      return [];
  }
}

function jsxOperands(node: JSXElement | JSXFragment): Operand[] {
  const attributes = node.type === "JSXElement" ? node.openingElement.attributes : [];
  const ofAttributes = attributes.flatMap((attribute) => {
    if (attribute.type === "JSXSpreadAttribute") return [spreadObject(attribute.argument)];
    const operands = jsxValueOperands(attribute.value);
    if (attribute.name.name === "key" && operands.some((operand) => !isTimeless(operand.node))) {
      throw new Unprovable(
        "a JSX element has both yield* and a key, which compilers evaluate in different orders",
      );
    }
    return operands;
  });
  return [...ofAttributes, ...node.children.flatMap(jsxValueOperands)];
}

/** The parts of an expression that evaluates each of them once, from left to right. */
export function operandsOf(node: Node): Operand[] {
  if (isWrapper(node)) return [plain(node.expression)];
  switch (node.type) {
    case "UnaryExpression":
      if (node.operator === "delete" && bare(node.argument).type !== "MemberExpression") {
        throw new Unprovable("yield* is under a delete of something other than a plain property");
      }
      return [plain(node.argument)];
    case "AwaitExpression":
    case "UpdateExpression":
      return [plain(node.argument)];
    case "BinaryExpression":
      return [node.left, node.right].map(plain);
    case "SequenceExpression":
      return node.expressions.map(plain);
    case "MemberExpression":
      return (node.computed ? [node.object, node.property] : [node.object]).map(plain);
    case "NewExpression":
      return [node.callee, ...node.arguments].map(listOperand);
    case "ImportExpression":
      return (node.options ? [node.source, node.options] : [node.source]).map(plain);
    case "ArrayExpression":
      return node.elements.filter((element) => element !== null).map(listOperand);
    case "ObjectExpression":
      return node.properties.flatMap(propertyOperands);
    case "TemplateLiteral":
      return node.expressions.map((part) => ({ node: part, convert: (value) => ["`${", value, "}`"] }));
    case "JSXElement":
    case "JSXFragment":
      return jsxOperands(node);
    default:
      throw misplacedYield(node);
  }
}

export function misplacedYield({ type }: Node): Unprovable {
  if (type.endsWith("Pattern")) return new Unprovable("yield* is inside a destructuring pattern");
  return new Unprovable(
    `yield* is inside ${type.startsWith("Class") ? "the head or a key of a class" : `a ${type}`}`,
  );
}
