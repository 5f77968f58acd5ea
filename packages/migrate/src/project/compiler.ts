import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { isNeverthrowFile } from "../analysis/neverthrow.js";
import type { Config } from "./configs.js";
import { readText } from "./files.js";

const BUNDLED_TYPES = fileURLToPath(new URL("../tworail/index.d.ts", import.meta.url)).replaceAll("\\", "/");

/** Parsed files, shared by all programs: most are the standard library and dependencies. */
const parsedFiles = new Map<string, ts.SourceFile>();

export interface Compilation {
  readonly program: ts.Program;
  /** For each file, the files that import it. */
  readonly importers: ReadonlyMap<string, ReadonlySet<string>>;
  /** For each package that was not found, a file that imports it. */
  readonly missing: ReadonlyMap<string, string>;
}

/** Loads a tsconfig's program, with `texts` in place of what is on disk. */
export function compile({ parsed, owned }: Config, texts: ReadonlyMap<string, string> = new Map()): Compilation {
  const importers = new Map<string, Set<string>>();
  const missing = new Map<string, string>();
  const base = ts.createCompilerHost(parsed.options);
  const cache = ts.createModuleResolutionCache(base.getCurrentDirectory(), (name) => name, parsed.options);
  const host: ts.CompilerHost & { useSourceOfProjectReferenceRedirect(): boolean } = {
    ...base,
    // As in an editor, a referenced project is read from its sources, so it need not be built.
    useSourceOfProjectReferenceRedirect: () => true,
    getSourceFile: (path, options) => parseFile(path, texts.get(path), options),
    resolveModuleNameLiterals: (literals, from, reference, options, file) =>
      literals.map((literal) => {
        const settings = reference?.commandLine.options ?? options;
        const mode = ts.getModeForUsageLocation(file, literal, settings);
        const found = ts.resolveModuleName(literal.text, from, options, host, cache, reference, mode);
        const path = found.resolvedModule?.resolvedFileName;
        if (path !== undefined) importers.set(path, (importers.get(path) ?? new Set<string>()).add(from));
        else if (literal.text === "tworail" && existsSync(BUNDLED_TYPES)) {
          return { resolvedModule: { resolvedFileName: BUNDLED_TYPES, extension: ts.Extension.Dts } };
        } else missing.set(literal.text, from);
        return found;
      }),
  };
  const program = ts.createProgram({
    rootNames: [...new Set([...parsed.fileNames, ...owned])],
    options: parsed.options,
    projectReferences: parsed.projectReferences ?? [],
    host,
  });
  return { program, importers, missing };
}

function parseFile(
  path: string,
  replacement: string | undefined,
  options: ts.ScriptTarget | ts.CreateSourceFileOptions,
): ts.SourceFile | undefined {
  if (!existsSync(path)) return undefined;
  const text = replacement ?? readText(path);
  const key = `${path} ${JSON.stringify(options)} ${replacement === undefined ? "on disk" : "rewritten"}`;
  let file = parsedFiles.get(key);
  if (file?.text !== text) parsedFiles.set(key, (file = ts.createSourceFile(path, text, options, true)));
  return file;
}

/** The files that could meet a value of neverthrow's: those that import it, however indirectly. */
export function filesNearNeverthrow({ program, importers }: Compilation): ts.SourceFile[] {
  const reached = new Set([...importers.keys()].filter(isNeverthrowFile));
  for (const path of reached) for (const importer of importers.get(path) ?? []) reached.add(importer);
  const all = program.getSourceFiles();
  const near = all.filter((file) => reached.has(file.fileName) || /\bneverthrow["']/.test(file.text));
  const declaresGlobals = (file: ts.SourceFile): boolean =>
    file.statements.some(ts.isModuleDeclaration) || (file.isDeclarationFile && !ts.isExternalModule(file));
  return near.some(declaresGlobals) ? [...all] : near;
}
