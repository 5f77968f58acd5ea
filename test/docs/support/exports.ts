import { join } from "node:path";
import ts from "typescript";
import { root } from "./sources.ts";

/** What the built declarations export, from "." or another entry point such as "./db". */
export function exportsOf(entry: string): { checker: ts.TypeChecker; symbols: ts.Symbol[] } {
  const file = join(root, "dist/esm", entry, "index.d.ts");
  const program = ts.createProgram([file], {
    module: ts.ModuleKind.NodeNext,
    lib: ["lib.es2022.d.ts"],
    types: [],
  });
  const checker = program.getTypeChecker();
  const source = program.getSourceFile(file);
  const module = source && checker.getSymbolAtLocation(source);
  if (!module) throw new Error(`${file} is missing. Run npm run build.`);
  return { checker, symbols: checker.getExportsOfModule(module) };
}
