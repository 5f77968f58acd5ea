import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import { importedBlock } from "./imports.js";
import type { Kind } from "./shapes.js";
import { enclosingFunction, type FunctionNode, is, isAssertion } from "./syntax.js";
import type { Types } from "./types.js";

/**
 * Tells the generators that tworail runs from all others, such as one that yields Results for `Result.all`.
 * Ask only once the whole file has been seen, and every `yield*` noted.
 * @internal
 */
export class Blocks {
  private readonly delegated = new Map<FunctionNode | undefined, Set<Kind>>();

  constructor(
    private readonly source: TSESLint.SourceCode,
    private readonly types: Types | undefined,
  ) {}

  /** Notes a `yield*`. One on a value of ours marks its generator as a part of a block, wherever that block is. */
  note(node: TSESTree.YieldExpression): void {
    if (!node.delegate || !this.types) return;
    const owner = enclosingFunction(node);
    const known = this.delegated.get(owner) ?? [];
    this.delegated.set(owner, new Set([...known, ...this.types.kinds(node.argument)]));
  }

  /** The kind of block whose body, or helper, holds `node`. */
  around(node: TSESTree.Node, visited = new Set<FunctionNode>()): Kind | undefined {
    const body = enclosingFunction(node);
    if (!body?.generator || visited.has(body)) return undefined;
    visited.add(body);
    for (const mention of this.mentionsOf(body)) {
      const kind = this.blockThatRuns(mention, visited);
      if (kind) return kind;
    }
    const kinds = this.delegated.get(body);
    return (["Task", "Result", "Option"] as const).find((kind) => kinds?.has(kind));
  }

  /** The function itself, and each use of the name that it was declared with. */
  private mentionsOf(body: FunctionNode): TSESTree.Node[] {
    const declaration = is(body.parent, "VariableDeclarator") ? body.parent : body;
    const names = this.source
      .getDeclaredVariables(declaration)
      .filter((variable) => variable.identifiers.some((identifier) => identifier === declaration.id));
    return [body, ...names.flatMap((name) => name.references.map((reference) => reference.identifier))];
  }

  private blockThatRuns(mention: TSESTree.Node, visited: Set<FunctionNode>): Kind | undefined {
    const { parent } = mention;
    if (isAssertion(parent)) return this.blockThatRuns(parent, visited);
    if (is(parent, "MemberExpression") && is(parent.property, "Identifier")) {
      const isBound = parent.property.name === "bind" && is(parent.parent, "CallExpression");
      return isBound ? this.blockThatRuns(parent.parent, visited) : undefined;
    }
    if (!is(parent, "CallExpression")) return undefined;
    if (parent.arguments[0] === mention) {
      return this.types ? this.types.blockMadeBy(parent.callee) : importedBlock(this.source, parent.callee);
    }
    const isHelperCall =
      parent.callee === mention && is(parent.parent, "YieldExpression") && parent.parent.delegate;
    return isHelperCall ? this.around(parent, visited) : undefined;
  }
}
