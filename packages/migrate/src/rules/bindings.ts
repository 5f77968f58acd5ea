import ts from "typescript";
import { allNodes, unwrapped } from "../analysis/syntax.js";
import type { Types } from "../analysis/types.js";

/** The exports that tworail has too. */
export const SURVIVORS = /^(ok|err|Result|Ok|Err)$/;

/** The classes of which tworail has only the types. */
export const CLASSES = /^(Ok|Err)$/;

type Member = ts.ImportSpecifier | ts.BindingElement;

/** A name in a file for one of neverthrow's exports. */
export interface Binding {
  readonly exported: string;
  readonly local: ts.Identifier;
  readonly member: Member;
  readonly isTypeOnly: boolean;
}

/** An `import`, or a variable that is set from `require` or `await import`. */
export interface ImportSite {
  readonly statement: ts.Node;
  readonly source: ts.StringLiteralLike;
  /** Whether it names neverthrow, and not a module that passes its exports on. */
  readonly isDirect: boolean;
  readonly isTypeOnly: boolean;
  readonly members: ts.NodeArray<Member> | undefined;
  readonly namespace: ts.Identifier | undefined;
  readonly bindings: readonly Binding[];
}

export const isNeverthrowSource = (node: ts.Node | undefined): node is ts.StringLiteralLike =>
  node !== undefined && ts.isStringLiteralLike(node) && node.text === "neverthrow";

/** The module that `require(…)`, `import(…)` or `await import(…)` loads. */
export function loadedBy(expression: ts.Node): ts.StringLiteralLike | undefined {
  const node = unwrapped(expression);
  if (ts.isAwaitExpression(node)) return loadedBy(node.expression);
  const source =
    ts.isCallExpression(node) && /^(require|import)$/.test(node.expression.getText()) && node.arguments[0];
  return source && ts.isStringLiteralLike(source) ? source : undefined;
}

export function importSitesOf(file: ts.SourceFile, types: Types): ImportSite[] {
  return allNodes(file).flatMap((node) => {
    if (ts.isImportDeclaration(node) && ts.isStringLiteral(node.moduleSpecifier)) {
      const isTypeOnly = node.importClause?.phaseModifier === ts.SyntaxKind.TypeKeyword;
      const named = node.importClause?.namedBindings;
      const target = named && ts.isNamedImports(named) ? named : (named?.name ?? node.importClause?.name);
      return [siteOf(types, node, node.moduleSpecifier, target, isTypeOnly)];
    }
    if (!ts.isVariableDeclaration(node) || ts.isArrayBindingPattern(node.name)) return [];
    const source = node.initializer && loadedBy(node.initializer);
    return source ? [siteOf(types, node.parent.parent, source, node.name, false)] : [];
  });
}

function siteOf(
  types: Types,
  statement: ts.Node,
  source: ts.StringLiteralLike,
  target: ts.NamedImports | ts.ObjectBindingPattern | ts.Identifier | undefined,
  isTypeOnly: boolean,
): ImportSite {
  const isDirect = isNeverthrowSource(source);
  const namespace = target && ts.isIdentifier(target) ? target : undefined;
  const members: ts.NodeArray<Member> | undefined =
    target && !ts.isIdentifier(target) ? target.elements : undefined;
  const bindings = (members ?? []).flatMap((member): Binding[] => {
    const local = member.name;
    if (!ts.isIdentifier(local)) return [];
    const name = (member.propertyName ?? local).getText();
    const symbol = ts.isImportSpecifier(member)
      ? types.symbolOf(local)
      : types.of(member.parent).getProperty(name);
    const exported = isDirect ? name : types.exportOf(symbol);
    const isMarkedType = ts.isImportSpecifier(member) && member.isTypeOnly;
    return exported === undefined
      ? []
      : [{ exported, local, member, isTypeOnly: isTypeOnly || isMarkedType }];
  });
  return { statement, source, isDirect, isTypeOnly, members, namespace, bindings };
}
