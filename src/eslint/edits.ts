import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import { is, isAssertion } from "./syntax.js";

type Node = TSESTree.Node;

/** Whether the parentheses on both sides of a node are there. They may be its own or a call's: both isolate it. */
const isParenthesized = (source: TSESLint.SourceCode, node: Node): boolean =>
  source.getTokenBefore(node)?.value === "(" && source.getTokenAfter(node)?.value === ")";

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
  delegate(node: Node, { awaited = false } = {}): TSESLint.ReportFixFunction {
    const text = this.source.getText(node);
    const operand = awaited ? `await ${this.asOperand(node)}` : text;
    return this.replace(node, this.asYield(node, `yield* ${operand}`));
  }

  /** `yield x` becomes `yield* x`. */
  addStar(node: TSESTree.YieldExpression): TSESLint.ReportFixFunction {
    return (fixer) => fixer.insertTextAfterRange([node.range[0], node.range[0] + "yield".length], "*");
  }

  /** `x` becomes `x.run()`, or `x?.run()`, behind a prefix such as `await `. */
  run(node: Node, { prefix = "", optional = false } = {}): TSESLint.ReportFixFunction {
    const text = this.source.getText(node);
    const isTight = is(
      node,
      "Identifier",
      "ThisExpression",
      "MemberExpression",
      "CallExpression",
      "ChainExpression",
    );
    return this.replace(node, `${prefix}${isTight ? text : `(${text})`}${optional ? "?." : "."}run()`);
  }

  /** `x` becomes `void x`. */
  discard(node: Node): TSESLint.ReportFixFunction {
    return this.replace(node, `void ${this.asOperand(node)}`);
  }

  /** The node's text, fit to follow `void` or `await`. */
  private asOperand(node: Node): string {
    const text = this.source.getText(node);
    return is(node, "YieldExpression") || isAssertion(node) ? `(${text})` : text;
  }

  private asYield(node: Node, text: string): string {
    return takesYield(node) || isParenthesized(this.source, node) ? text : `(${text})`;
  }

  private replace(node: Node, text: string): TSESLint.ReportFixFunction {
    const guard = text.startsWith("(") && needsSemicolon(this.source, node) ? ";" : "";
    return (fixer) => fixer.replaceText(node, guard + text);
  }
}
