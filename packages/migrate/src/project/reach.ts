import ts from "typescript";
import { isFromLibrary } from "../analysis/neverthrow.js";
import type { Compilation, Import } from "./compiler.js";

export const IMPORTS_NEVERTHROW = /\b(from|import|require|module)\s*\(?\s*["']neverthrow["']/;

const isOfNeverthrow = ({ specifier }: Import): boolean => specifier.text === "neverthrow";

/** Whether a dependency's own declarations use neverthrow. */
export const hasOldLibrary = ({ imports }: Compilation): boolean =>
  imports.some((entry) => isOfNeverthrow(entry) && isFromLibrary(entry.from));

/** The project's files that could meet a value of neverthrow's: those that import it, however indirectly. */
export function filesNearNeverthrow({ program, imports }: Compilation): ts.SourceFile[] {
  const all = program
    .getSourceFiles()
    .filter((file) => !isFromLibrary(file) && !program.isSourceFileDefaultLibrary(file));
  const reached = new Set([
    ...imports.filter(isOfNeverthrow).map(({ from }) => from.fileName),
    ...all.filter(({ text }) => /["']neverthrow["']/.test(text)).map(({ fileName }) => fileName),
  ]);
  if (reached.size === 0) return [];

  const importers = new Map<string | undefined, string[]>();
  const checker = program.getTypeChecker();
  for (const { specifier, from, path } of imports) {
    // An import of a referenced project is resolved to its output, and then read from its sources.
    const isRedirected =
      path !== undefined && program.getSourceFile(path)?.fileName !== path && specifier.pos >= 0;
    const target = isRedirected
      ? checker.getSymbolAtLocation(specifier)?.valueDeclaration?.getSourceFile().fileName
      : path;
    if (!importers.get(target)?.push(from.fileName)) importers.set(target, [from.fileName]);
  }
  for (const path of reached) for (const importer of importers.get(path) ?? []) reached.add(importer);
  const near = all.filter(({ fileName }) => reached.has(fileName));
  return near.some(declaresGlobals) ? all : near;
}

const declaresGlobals = (file: ts.SourceFile): boolean =>
  (file.isDeclarationFile && !ts.isExternalModule(file)) ||
  file.statements.some((node) => ts.isModuleDeclaration(node) && !(node.flags & ts.NodeFlags.Namespace));
