import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { type Claim, instrument } from "./claims.ts";
import { exportsOf } from "./exports.ts";
import { type Example, root } from "./sources.ts";
import { commentsOf, nodesOf, parse } from "./syntax.ts";

export interface Compiled extends Example {
  /** The path of the module that runs the example. */
  readonly module: string;
  /** The path of the file that its probe writes. */
  readonly log: string;
  readonly sourceMap: string;
  readonly imports: string[];
  readonly claims: Claim[];
  readonly typeErrors: string[];
}

const PROBE = new URL("probe.mjs", import.meta.url).href;

/** The project's own strict settings, plus what a browser example needs. */
const { options } = ts.parseJsonConfigFileContent(
  {
    extends: "./tsconfig.base.json",
    compilerOptions: {
      lib: ["es2023", "esnext.disposable", "dom"],
      jsx: "react-jsx",
      moduleDetection: "force",
    },
    files: [],
  },
  ts.sys,
  root,
);

export const at = (example: Example, line: number, problem: string): string =>
  `${example.file}:${example.line + line}: ${problem}`;

function declaredNames(source: ts.SourceFile): string[] {
  return source.statements
    .flatMap((node): readonly ts.Node[] => {
      if (ts.isImportDeclaration(node)) return nodesOf(node);
      return ts.isVariableStatement(node) ? node.declarationList.declarations : [node];
    })
    .flatMap((node) => ts.getNameOfDeclaration(node as ts.Declaration) ?? [])
    .flatMap((name) => nodesOf(name).filter(ts.isIdentifier))
    .map((name) => name.text);
}

/** In TSDoc the exports of "tworail" are in scope. The import goes last, which keeps the line numbers. */
function completed(example: Example, exported: string[]): string {
  if (example.file.endsWith(".md")) return example.code;
  const own = declaredNames(parse(example.code));
  const names = exported.filter((name) => example.code.includes(name) && !own.includes(name));
  return `${example.code}\nimport { ${names.join(", ")} } from "tworail";`;
}

function typeErrorsOf(example: Example, source: ts.SourceFile, program: ts.Program): string[] {
  const report = (pos: number, problem: string) =>
    at(example, source.getLineAndCharacterOfPosition(pos).line, problem);
  return [
    ...[...program.getSyntacticDiagnostics(source), ...program.getSemanticDiagnostics(source)].map(
      ({ start = 0, code, messageText }) =>
        report(start, `TS${code} ${ts.flattenDiagnosticMessageText(messageText, "\n")}`),
    ),
    ...commentsOf(source)
      .filter(({ text }) => /@ts-(nocheck|ignore)/.test(text))
      .map(({ pos }) => report(pos, "turns type checking off; use @ts-expect-error")),
  ];
}

function emit(source: ts.SourceFile, path: string): Omit<Compiled, keyof Example | "typeErrors"> {
  const module = path.replace(/tsx?$/, "mjs");
  const log = path.replace(/tsx?$/, "jsonl");
  const { code, claims } = instrument(source);
  const probe = `import { probe as $open } from "${PROBE}"; const $probe = $open(${JSON.stringify(log)}); `;
  const { outputText, sourceMapText = "" } = ts.transpileModule(probe + code, {
    fileName: path,
    compilerOptions: {
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.ESNext,
      jsx: ts.JsxEmit.ReactJSX,
      sourceMap: true,
    },
  });
  writeFileSync(module, outputText.replace(/^\/\/# sourceMappingURL=.*/m, ""));
  writeFileSync(log, "");
  const imports = ts.preProcessFile(source.text).importedFiles.map((file) => file.fileName);
  return { module, log, sourceMap: sourceMapText, imports, claims };
}

/**
 * Type-checks all the examples as one program, and writes each as a module that Node can run.
 * They go under reports/, inside the package, where "tworail" resolves to the package itself.
 */
export function compile(examples: Example[], folder: string): Compiled[] {
  const directory = join(root, "reports", folder);
  rmSync(directory, { recursive: true, force: true });
  mkdirSync(directory, { recursive: true });
  const exported = exportsOf(".").symbols.map((symbol) => symbol.name);
  const written = examples.map((example) => {
    const name = `${example.file.replace(/\W/g, "-")}-${example.line}.${example.language.endsWith("sx") ? "tsx" : "ts"}`;
    const path = join(directory, name);
    writeFileSync(path, completed(example, exported));
    return { example, path };
  });
  const program = ts.createProgram(
    written.map(({ path }) => path),
    options,
  );
  return written.map(({ example, path }) => {
    const source = program.getSourceFile(path);
    if (!source) throw new Error(`The compiler did not read ${path}`);
    const typeErrors = typeErrorsOf(example, source, program);
    return { ...example, ...emit(source, path), typeErrors };
  });
}
