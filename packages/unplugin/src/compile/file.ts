import { type CallExpression, type Node, parseSync, type ParserOptions, type Program } from "oxc-parser";
import { compileBlock } from "../lower/block.js";
import { Unprovable } from "../lower/body.js";
import { Helpers, type Maker } from "./helpers.js";
import { Imports } from "./imports.js";
import { nameBody } from "./naming.js";
import { Output, type SourceMap } from "./output.js";
import { childrenOf, isDirective } from "./syntax.js";

/** A block, or a whole file, that was left as it is. Lines and columns count from 1. */
export interface Skipped {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly reason: string;
}

export interface Compiled {
  readonly code: string;
  readonly map: SourceMap;
}

export const IMPORTS_LIBRARY = /\b(?:from|import|require)\b(?:[\s(]|\/\*.*?\*\/)*["']tworail["']/;

const GENERATOR_BLOCKS = new Set(["Task.gen", "Task.fn", "Task.resource", "Stream.gen"]);

/** A class may have decorators ahead of its `export`, where nothing can come between them. */
const isClass = (statement: Node): boolean =>
  childrenOf(statement).some(({ type }) => type === "ClassDeclaration");

function parserOptions(file: string): ParserOptions {
  // A component's script has its language at the end of the query, as in `App.vue?vue&type=script&lang.ts`.
  const [, extension = "js"] = /\.([cm]?[jt]sx?)(?:\?.*)?$/.exec(file) ?? [];
  const lang = extension === "tsx" ? "tsx" : extension.endsWith("ts") ? "ts" : "jsx";
  return { lang, sourceType: extension === "cjs" ? "commonjs" : "unambiguous" };
}

/** Visits the calls below a node, inner ones first. */
function visitCalls(
  node: Node,
  ancestors: Node[],
  visit: (call: CallExpression, ancestors: Node[]) => void,
): void {
  ancestors.push(node);
  for (const child of childrenOf(node)) visitCalls(child, ancestors, visit);
  ancestors.pop();
  if (node.type === "CallExpression") visit(node, ancestors);
}

function rewriteBlocks(
  program: Program,
  output: Output,
  helpers: Helpers,
  skip: (offset: number, reason: string) => void,
): void {
  const imports = new Imports(program);
  const libraryCallees = new Set<Node>();
  visitCalls(program, [], (call, ancestors) => {
    const path = imports.pathOf(call.callee, ancestors);
    if (!path || call.optional) return;
    libraryCallees.add(call.callee);
    if (GENERATOR_BLOCKS.has(path.join("."))) nameBody(call, ancestors, output);
    const [kind, method, further] = path;
    if ((kind !== "Result" && kind !== "Option") || (method !== "gen" && method !== "fn") || further) return;
    const maker: Maker = { kind, method, callee: output.source.slice(call.callee.start, call.callee.end) };
    try {
      output.rewrite(...compileBlock(call, ancestors, { maker, helpers, libraryCallees }));
    } catch (cause) {
      if (!(cause instanceof Unprovable)) throw cause;
      skip(call.start, `${kind}.${method} stays a generator: ${cause.message}`);
    }
  });
}

/** Compiles the blocks of one module. It gives nothing if there is nothing to change. */
export function compileFile(
  source: string,
  file: string,
  onSkip: (skipped: Skipped) => void,
): Compiled | undefined {
  if (!IMPORTS_LIBRARY.test(source)) return undefined;
  const output = new Output(source, file);
  const skip = (offset: number, reason: string): void => {
    const [line, column] = output.locate(offset);
    onSkip({ file, line: line + 1, column: column + 1, reason });
  };

  const { program, errors } = parseSync(file, source, parserOptions(file));
  const [error] = errors;
  if (error) {
    // A later compiler may know this syntax. If not, its own error is the one to show.
    skip(error.labels[0]?.start ?? 0, `the file is left as it is, since it does not parse: ${error.message}`);
    return undefined;
  }

  const helpers = new Helpers(source);
  rewriteBlocks(program, output, helpers, skip);
  if (!output.isChanged) return undefined;
  // The prologue goes after any directives, and after the comments that configure a compiler.
  const start = program.body.find((statement) => !isDirective(statement) && !isClass(statement))?.start ?? 0;
  return output.print([
    { start: 0, end: start },
    helpers.prologue,
    { start, end: source.length },
    helpers.epilogue,
  ]);
}
