import ts from "typescript";
import { isFromLibrary } from "../analysis/neverthrow.js";
import { groupBy } from "../groups.js";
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

  const importsOf = groupBy(imports, (entry) => targetOf(program, entry));
  // A loop over a Set also visits what is added on the way.
  for (const path of reached) for (const { from } of importsOf.get(path) ?? []) reached.add(from.fileName);
  const near = all.filter(({ fileName }) => reached.has(fileName));
  return near.some(declaresGlobals) ? all : near;
}

/** An import of a referenced project is resolved to its output, and then read from its sources. */
function targetOf(program: ts.Program, { specifier, path }: Import): string | undefined {
  const isWritten = specifier.pos >= 0;
  const isRedirected = isWritten && path !== undefined && program.getSourceFile(path)?.fileName !== path;
  if (!isRedirected) return path;
  return program.getTypeChecker().getSymbolAtLocation(specifier)?.valueDeclaration?.getSourceFile().fileName;
}

const declaresGlobals = (file: ts.SourceFile): boolean =>
  (file.isDeclarationFile && !ts.isExternalModule(file)) ||
  file.statements.some((node) => ts.isModuleDeclaration(node) && !(node.flags & ts.NodeFlags.Namespace));
