import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import { is } from "./syntax.js";

type Node = TSESTree.Node;
type Edit = (fixer: TSESLint.RuleFixer) => TSESLint.RuleFix;

/** Whether a `.` can follow a node, or `void` precede it, with no parentheses. */
const isTight = (node: Node): boolean =>
  is(
    node,
    "Identifier",
    "ThisExpression",
    "MemberExpression",
    "CallExpression",
    "ChainExpression",
    "TaggedTemplateExpression",
  );

/** Whether a node has parentheses of its own, and not those of a call, an `if` or a loop. */
const isParenthesized = (source: TSESLint.SourceCode, node: Node): boolean =>
  !is(node.parent, "CallExpression", "NewExpression", "IfStatement", "WhileStatement", "DoWhileStatement") &&
  source.getTokenBefore(node)?.value === "(" &&
  source.getTokenAfter(node)?.value === ")";

/** Whether `yield* x`, which binds as loosely as an assignment, can stand where a discarded expression does. */
function takesYield(node: Node): boolean {
  const { parent } = node;
  return is(parent, "ExpressionStatement", "ForStatement", "SequenceExpression", "ConditionalExpression");
}

/** Whether a node is the first thing in a statement whose previous line a `(` would continue. */
function needsSemicolon(source: TSESLint.SourceCode, node: Node): boolean {
  let statement = node;
  while (!is(statement, "ExpressionStatement") && statement.parent) statement = statement.parent;
  if (statement.range[0] !== node.range[0]) return false;
  if (!is(statement.parent, "Program", "BlockStatement", "StaticBlock", "SwitchCase", "TSModuleBlock"))
    return false;
  return ![undefined, ";", "{", ":"].includes(source.getTokenBefore(node)?.value);
}

/**
 * Builds the edits behind suggestions. Each keeps the comments and the meaning of the code around it.
 * @internal
 */
export class Edits {
  constructor(private readonly source: TSESLint.SourceCode) {}

  /** `x` becomes `yield* x`, or `yield* await x`. */
  delegate(node: Node, { awaited = false } = {}): Edit {
    return this.delegateTo(node, awaited ? `await ${this.asOperand(node)}` : this.source.getText(node));
  }

  /** `yield x` becomes `yield* x`, or `yield* await x`. */
  addStar(node: TSESTree.YieldExpression, { awaited = false } = {}): TSESLint.ReportFixFunction {
    return (fixer) => {
      const keyword: TSESLint.AST.Range = [node.range[0], node.range[0] + "yield".length];
      const star = fixer.insertTextAfterRange(keyword, awaited ? "* await" : "*");
      const { argument } = node;
      if (!awaited || !argument || isParenthesized(this.source, argument)) return star;
      return [star, fixer.replaceText(argument, this.asOperand(argument))];
    };
  }

  /** `x` becomes `x.run()`, or `x` with other calls after it, behind a prefix such as `await `. */
  append(node: Node, calls: string, prefix = ""): Edit {
    if (!prefix && !isTight(node) && isParenthesized(this.source, node)) {
      return (fixer) => fixer.insertTextAfter(this.source.getTokenAfter(node) ?? node, calls);
    }
    return this.replace(node, prefix + this.asReceiver(node) + calls);
  }

  /** A node becomes `yield*` on the given code. */
  delegateTo(node: Node, code: string): Edit {
    return this.replace(node, this.asYield(node, `yield* ${code}`));
  }

  /** `x` becomes `void x`. */
  discard(node: Node): Edit {
    return this.replace(node, `void ${this.asOperand(node)}`);
  }

  /** The node's text, fit to precede a `.`. */
  asReceiver(node: Node): string {
    const text = this.source.getText(node);
    return isTight(node) || is(node, "ArrayExpression") ? text : `(${text})`;
  }

  /** The node's text, fit to follow `void` or `await`. */
  private asOperand(node: Node): string {
    const text = this.source.getText(node);
    return isTight(node) || is(node, "AwaitExpression") ? text : `(${text})`;
  }

  private asYield(node: Node, text: string): string {
    return takesYield(node) || isParenthesized(this.source, node) ? text : `(${text})`;
  }

  replace(node: Node, text: string): Edit {
    const guard = /^[([]/.test(text) && needsSemicolon(this.source, node) ? ";" : "";
    return (fixer) => fixer.replaceText(node, guard + text);
  }
}
