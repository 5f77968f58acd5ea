import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import type { Blocks } from "../blocks.js";
import type { Edits } from "../edits.js";
import type { MessageId } from "../messages.js";
import type { Suggestions } from "../suggestions.js";
import type { Types } from "../types.js";

/**
 * What a check knows about the file, and how it reports.
 * @internal
 */
export interface Tools {
  readonly source: TSESLint.SourceCode;
  readonly types: Types;
  readonly blocks: Blocks;
  readonly edits: Edits;
  readonly suggestions: Suggestions;
  readonly report: (problem: TSESLint.ReportDescriptor<MessageId>) => void;
}

/**
 * One mistake that `must-use` looks for. It is given each node that the selector matches.
 * @internal
 */
export interface Check<Node extends TSESTree.Node = TSESTree.Node> {
  readonly selector: string;
  inspect(node: Node, tools: Tools): void;
}

/**
 * Selects the expressions that can give a value which is stored nowhere. `&&`, `?:` and `,` only pass one on.
 * @internal
 */
export const PRODUCERS = [
  "CallExpression",
  "ChainExpression",
  "TaggedTemplateExpression",
  "NewExpression",
  "AwaitExpression",
  "YieldExpression",
  "Identifier",
  "MemberExpression",
  "TSAsExpression",
  "TSSatisfiesExpression",
  "TSNonNullExpression",
  "TSTypeAssertion",
].join(", ");
