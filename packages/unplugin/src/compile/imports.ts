import type { Node, Program } from "oxc-parser";
import { isShadowed } from "./scopes.js";
import { bare, keyName } from "./syntax.js";

const LIBRARY = "tworail";

/** The way from the library's module to a value, such as `["Result", "fn"]`. */
type Path = readonly string[];

const namesLibrary = (node: Node | undefined): boolean => node?.type === "Literal" && node.value === LIBRARY;

function loadsLibrary(node: Node): boolean {
  if (node.type === "AwaitExpression") {
    return node.argument.type === "ImportExpression" && namesLibrary(node.argument.source);
  }
  if (node.type !== "CallExpression" || node.callee.type !== "Identifier") return false;
  return node.callee.name === "require" && namesLibrary(node.arguments[0]);
}

/** A module's imports of the library, and its top-level constants that are taken from those. */
export class Imports {
  readonly #paths = new Map<string, Path>();

  constructor({ body }: Program) {
    for (const statement of body) {
      if (statement.type !== "ImportDeclaration" || !namesLibrary(statement.source)) continue;
      if (statement.importKind === "type") continue;
      for (const specifier of statement.specifiers) {
        if (specifier.type === "ImportNamespaceSpecifier") this.#bind(specifier.local, []);
        if (specifier.type === "ImportSpecifier" && specifier.importKind !== "type")
          this.#bindKey(specifier.local, [], specifier.imported, false);
      }
    }
    for (const statement of body) {
      const declaration = statement.type === "ExportNamedDeclaration" ? statement.declaration : statement;
      if (declaration?.type !== "VariableDeclaration" || declaration.kind !== "const") continue;
      for (const { id, init } of declaration.declarations) {
        const path = init && (loadsLibrary(bare(init)) ? [] : this.pathOf(init, []));
        if (path) this.#bind(id, path);
      }
    }
  }

  /** Which part of the library an expression is, if any. */
  pathOf(expression: Node, ancestors: readonly Node[]): Path | undefined {
    const node = bare(expression);
    if (node.type === "Identifier") {
      const path = this.#paths.get(node.name);
      return path && !isShadowed(node.name, ancestors) ? path : undefined;
    }
    // TypeScript's CommonJS output calls an import as `(0, module.name)(…)`.
    if (node.type === "SequenceExpression" && node.expressions.length === 2) {
      const [first, second] = node.expressions;
      return first?.type === "Literal" && second ? this.pathOf(second, ancestors) : undefined;
    }
    if (node.type !== "MemberExpression" || node.optional) return undefined;
    const key = keyName(node.property, node.computed);
    const path = this.pathOf(node.object, ancestors);
    return path && key !== undefined ? [...path, key] : undefined;
  }

  #bind(pattern: Node, path: Path): void {
    if (pattern.type === "Identifier") this.#paths.set(pattern.name, path);
    if (pattern.type !== "ObjectPattern") return;
    for (const property of pattern.properties) {
      if (property.type === "Property") this.#bindKey(property.value, path, property.key, property.computed);
    }
  }

  #bindKey(pattern: Node, path: Path, key: Node, computed: boolean): void {
    const name = keyName(key, computed);
    if (name !== undefined) this.#bind(pattern, [...path, name]);
  }
}
