import ts from "typescript";
import { groupBy } from "../groups.js";
import { allNodes, isAssigned } from "./syntax.js";
import type { Types } from "./types.js";

const identifiers = new WeakMap<ts.SourceFile, Map<string, ts.Identifier[]>>();

function identifiersNamed(file: ts.SourceFile, name: string): ts.Identifier[] {
  let byName = identifiers.get(file);
  if (!byName) {
    byName = groupBy(allNodes(file).filter(ts.isIdentifier), ({ text }) => text);
    identifiers.set(file, byName);
  }
  return byName.get(name) ?? [];
}

/** The other places in its file that name the same thing. */
export function referencesTo(types: Types, name: ts.Identifier): ts.Identifier[] {
  const symbol = types.symbolOf(name);
  return identifiersNamed(name.getSourceFile(), name.text).filter(
    (other) => other !== name && symbol !== undefined && types.symbolOf(other) === symbol,
  );
}

/** Whether a name is that of a variable or parameter whose value may change. */
export function isReassigned(types: Types, name: ts.Identifier): boolean {
  const declaration = types.symbolOf(name)?.valueDeclaration;
  if (!declaration || declaration.getSourceFile().isDeclarationFile) return false;
  if (ts.isParameter(declaration)) return referencesTo(types, name).some(isAssigned);
  const isVariable = ts.isVariableDeclaration(declaration) || ts.isBindingElement(declaration);
  if (!isVariable || ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const) return false;
  return !ts.findAncestor(declaration, ts.isParameter) || referencesTo(types, name).some(isAssigned);
}

/** A name for a new parameter that hides nothing which `scope` uses. */
export function freshName(name: string, scope: ts.Node): string {
  const used = new Set(allNodes(scope).flatMap((node) => (ts.isIdentifier(node) ? [node.text] : [])));
  let fresh = name;
  for (let suffix = 2; used.has(fresh); suffix++) fresh = `${name}${suffix}`;
  return fresh;
}
