import type { TSESLint, TSESTree } from "@typescript-eslint/utils";
import type { Kind } from "./shapes.js";
import { is } from "./syntax.js";

type Node = TSESTree.Node;

const isPackageName = (node: Node | undefined): boolean => is(node, "Literal") && node.value === "tworail";

/**
 * Whether a node is `import … from "tworail"` or `require("tworail")`.
 * @internal
 */
export function loadsPackage(node: Node | null | undefined): boolean {
  if (is(node, "ImportDeclaration")) return isPackageName(node.source);
  if (!is(node, "CallExpression") || !is(node.callee, "Identifier")) return false;
  return node.callee.name === "require" && isPackageName(node.arguments[0]);
}

function declarationOf(source: TSESLint.SourceCode, name: string, use: Node): Node | undefined {
  for (let scope: TSESLint.Scope.Scope | null = source.getScope(use); scope; scope = scope.upper) {
    const variable = scope.set.get(name);
    if (variable) return variable.identifiers[0];
  }
  return undefined;
}

/** The path from the package to what an expression names, such as `tworail.Task.gen`. */
function pathOf(source: TSESLint.SourceCode, node: Node | null): string | undefined {
  const step = (from: string | undefined, key: Node): string | undefined =>
    from && is(key, "Identifier") ? `${from}.${key.name}` : undefined;

  if (loadsPackage(node)) return "tworail";
  if (is(node, "MemberExpression") && !node.computed) return step(pathOf(source, node.object), node.property);
  if (!is(node, "Identifier")) return undefined;

  const binding = declarationOf(source, node.name, node)?.parent;
  const packageIf = (load: Node | null): string | undefined => (loadsPackage(load) ? "tworail" : undefined);
  if (is(binding, "ImportSpecifier")) return step(packageIf(binding.parent), binding.imported);
  if (is(binding, "ImportNamespaceSpecifier")) return packageIf(binding.parent);
  if (is(binding, "VariableDeclarator")) return packageIf(binding.init);
  if (is(binding, "Property") && is(binding.parent.parent, "VariableDeclarator")) {
    return step(packageIf(binding.parent.parent.init), binding.key);
  }
  return undefined;
}

/**
 * The kind of block that a callee makes, as far as the file's imports tell. It serves where types are missing.
 * @internal
 */
export function importedBlock(source: TSESLint.SourceCode, callee: Node): Kind | undefined {
  const match = /^tworail\.(Result|Option|Task)\.(?:gen|fn)$/.exec(pathOf(source, callee) ?? "");
  // The group matches only the three kinds.
  return match?.[1] as Kind | undefined;
}

/**
 * An edit that mentions `Task`, with the import that it needs. It is `undefined` where `Task` is only a type.
 * @internal
 */
export function importingTask(
  source: TSESLint.SourceCode,
  use: Node,
  edit: (fixer: TSESLint.RuleFixer) => TSESLint.RuleFix,
): TSESLint.ReportFixFunction | undefined {
  const binding = declarationOf(source, "Task", use)?.parent;
  if (binding) {
    const isType = (node: Node | undefined): boolean =>
      is(node, "ImportSpecifier", "ImportDeclaration") && node.importKind === "type";
    return isType(binding) || isType(binding.parent) ? undefined : edit;
  }
  const lastImport = source.ast.body.filter((statement) => is(statement, "ImportDeclaration")).at(-1);
  if (!lastImport) return undefined;
  return (fixer) => [fixer.insertTextAfter(lastImport, '\nimport { Task } from "tworail";'), edit(fixer)];
}
