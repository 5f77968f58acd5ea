// Compares the public declarations in dist/ with the reports in api/, or rewrites those with --update.
// API Extractor cannot do it: it drops a type that shares its name with a namespace, and every `declare module`.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { format } from "prettier";
import ts from "typescript";

const manifest = JSON.parse(readFileSync("package.json", "utf8"));
const entryPoints = Object.entries(manifest.exports)
  .filter(([, target]) => target.import)
  .map(([path, target]) => ({ specifier: path.replace(".", manifest.name), file: target.import.types }));

const unbuilt = entryPoints.find(({ file }) => !existsSync(file));
if (unbuilt) throw new Error(`${unbuilt.file} is missing. Run \`npm run build\` first.`);

const options = { module: ts.ModuleKind.NodeNext, noLib: true, types: [] };
const program = ts.createProgram(
  entryPoints.map(({ file }) => resolve(file)),
  options,
);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

const sourceOf = ({ file }) => program.getSourceFile(resolve(file));
const statementOf = (node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node);
const isTopLevel = (node) => node.parent && ts.isSourceFile(node.parent);
const isNamespace = (node) =>
  ts.isSourceFile(node) || (ts.isModuleDeclaration(node) && !isAugmentation(node));
const isAugmentation = (node) =>
  ts.isModuleDeclaration(node) && (ts.isStringLiteral(node.name) || node.name.text === "global");
const byName = (a, b) => (a.name < b.name ? -1 : Number(a.name > b.name));

/** The statements and modules that a name stands for, through any chain of imports and exports. */
function declarationsOf(symbol) {
  const own = (symbol?.declarations ?? [])
    .map(statementOf)
    .filter((node) => ts.isSourceFile(node) || (isTopLevel(node) && !ts.isExportAssignment(node)));
  const isAlias = symbol?.flags & ts.SymbolFlags.Alias;
  return isAlias ? [...own, ...declarationsOf(checker.getImmediateAliasedSymbol(symbol))] : own;
}

/** What a module exports, as `{ name, nodes }`. A member of a namespace has a name such as `Result.all`. */
function exportsOf(module, prefix = "") {
  return checker.getExportsOfModule(checker.getSymbolAtLocation(module.name ?? module)).flatMap((symbol) => {
    const name = prefix + symbol.name;
    const declarations = declarationsOf(symbol);
    const nodes = declarations.filter((node) => !isNamespace(node));
    const members = declarations.filter(isNamespace).flatMap((inner) => exportsOf(inner, `${name}.`));
    return nodes.length > 0 ? [{ name, nodes }, ...members] : members;
  });
}

const exported = new Set(
  entryPoints.flatMap((entryPoint) => exportsOf(sourceOf(entryPoint))).flatMap(({ nodes }) => nodes),
);

/** The declarations that no entry point exports, but that these nodes depend on. */
function hiddenBehind(nodes) {
  const found = new Map();
  const visit = (node) => {
    const symbol = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node) : undefined;
    for (const declaration of declarationsOf(symbol)) {
      if (ts.isSourceFile(declaration) || ts.isModuleDeclaration(declaration)) continue;
      if (exported.has(declaration) || found.has(declaration)) continue;
      found.set(declaration, { name: `${symbol.name} (not exported)`, nodes: [declaration] });
      visit(declaration);
    }
    ts.forEachChild(node, visit);
  };
  nodes.forEach(visit);
  return [...found.values()];
}

/** The `declare global` and `declare module` blocks of the files that hold these nodes. */
const augmentationsBeside = (nodes) =>
  [...new Set(nodes.map((node) => node.getSourceFile()))]
    .flatMap((file) => file.statements.filter(isAugmentation))
    .map((node) => ({ name: `${node.name.text} (augmented)`, nodes: [node] }));

async function print({ name, nodes }) {
  const source = nodes
    .map((node) => printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()))
    .join("\n")
    // Neither the file that holds a type nor the private name of a function is public.
    .replace(/import\("[^"]+"\)\./g, "")
    .replace(/^(export )?(declare )?function \w+/gm, "function $")
    .replace(/^export /gm, "");
  const text = await format(source, { parser: "typescript", printWidth: 110, objectWrap: "collapse" });
  return `// ${name}\n${text.replace(/^function \$/gm, `function ${name}`)}`;
}

async function reportOf(entryPoint) {
  const items = exportsOf(sourceOf(entryPoint)).sort(byName);
  const nodes = items.flatMap((item) => item.nodes);
  const rest = [...hiddenBehind(nodes), ...augmentationsBeside(nodes)].sort(byName);
  const heading = `// The public API of "${entryPoint.specifier}". \`npm run api:update\` writes this file.\n`;
  return [heading, ...(await Promise.all([...items, ...rest].map(print)))].join("\n");
}

for (const entryPoint of entryPoints) {
  const path = `api/${entryPoint.specifier.replace("/", "-")}.api.txt`;
  const report = await reportOf(entryPoint);
  if (process.argv.includes("--update")) {
    writeFileSync(path, report);
  } else if (existsSync(path) && readFileSync(path, "utf8") === report) {
    console.log(`${path} is current.`);
  } else {
    spawnSync("diff", ["-uN", path, "-"], { input: report, stdio: ["pipe", 2, 2] });
    console.error(`${path} differs from the build. If the change is meant, run \`npm run api:update\`.`);
    process.exitCode = 1;
  }
}
