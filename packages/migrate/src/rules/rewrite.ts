import ts from "typescript";
import { receiverOf } from "../analysis/syntax.js";
import type { Types } from "../analysis/types.js";
import type { Fates } from "../analysis/value-fate.js";
import { Edits } from "../edit/edits.js";
import { lineBreakBefore } from "../edit/lists.js";
import type { Mark } from "../edit/marks.js";
import { Names } from "./names.js";

/** What is known about a whole program. */
export interface Analysis {
  readonly types: Types;
  readonly fates: Fates;
  /** Whether `strictNullChecks` is on. */
  readonly checksNull: boolean;
  /** Whether any dependency is itself built on neverthrow. */
  readonly hasOldLibrary: boolean;
}

/** The rewriting of one file: what the rules read, and what they add to. */
export class Rewrite {
  readonly types: Types;
  readonly edits: Edits;
  readonly names: Names;
  readonly marks: Mark[] = [];
  /** Whether the file uses a library that is itself built on neverthrow. */
  usesOldLibrary = false;
  /** Whether any expression in the file has a Result or a ResultAsync. */
  meetsNeverthrow = false;

  constructor(
    readonly file: ts.SourceFile,
    readonly analysis: Analysis,
    /** Whether the types around a node need spelling out, because they came out wrong without. */
    readonly needsTypes: (node: ts.Node) => boolean,
  ) {
    this.types = analysis.types;
    this.edits = new Edits(file.text);
    this.names = new Names(file, analysis.types);
  }

  mark(node: ts.Node, reason: string): void {
    const named = ts.isCallExpression(node) ? node.expression : node;
    const place = ts.isPropertyAccessExpression(named) ? named.name : node;
    this.marks.push({ position: place.getStart(), reason });
  }

  markUnconverted(node: ts.Node, api: string): void {
    this.mark(node, `This use of ${api} has no counterpart in tworail. Rewrite it by hand.`);
  }

  /** Adds a method call to an expression, on a line of its own if the chain is laid out so. */
  append(node: ts.Node, call: string): void {
    if (
      !ts.isExpression(node) ||
      !ts.isLeftHandSideExpression(node) ||
      (ts.isNewExpression(node) && !node.arguments)
    ) {
      this.enclose(node, "(", ")");
    }
    const receiver = receiverOf(node);
    const dot = receiver && ts.isCallExpression(node) ? node.expression.getChildAt(1).getStart() : undefined;
    this.edits.wrap(node, "", (dot === undefined ? "" : (lineBreakBefore(this.file.text, dot) ?? "")) + call);
  }

  /** Wraps a node in text that starts with a parenthesis, which must not continue a line that has no semicolon. */
  enclose(node: ts.Node, before: string, after: string, end = node.end): void {
    this.edits.wrap(
      { start: node.getStart(), end },
      followsOpenStatement(node) ? `;${before}` : before,
      after,
    );
  }
}

function followsOpenStatement(node: ts.Node): boolean {
  const statement = ts.findAncestor(node, ts.isStatement);
  if (statement?.getStart() !== node.getStart()) return false;
  const previous = statement.parent.forEachChild((sibling) =>
    sibling.end === statement.pos ? sibling : undefined,
  );
  if (!previous || !("statements" in statement.parent) || !ts.isStatement(previous)) return false;
  const last = previous.getLastToken();
  const endsInBlock = last && ts.isBlock(last.parent) && !ts.isExpression(last.parent.parent);
  return last?.kind !== ts.SyntaxKind.SemicolonToken && !endsInBlock;
}
