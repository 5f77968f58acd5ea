import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import ts from "typescript";
import { isFromLibrary } from "../analysis/neverthrow.js";
import type { Config } from "./configs.js";
import { readText } from "./files.js";

const BUNDLED_TYPES = fileURLToPath(new URL("../tworail/index.d.ts", import.meta.url)).replaceAll("\\", "/");

/** Parsed files, shared by all programs: most are the standard library and dependencies. */
const parsedFiles = new Map<string, ts.SourceFile>();

export interface Import {
  readonly specifier: ts.StringLiteralLike;
  readonly from: ts.SourceFile;
  /** The file that it was resolved to. */
  readonly path: string | undefined;
}

export interface Compilation {
  readonly program: ts.Program;
  readonly imports: readonly Import[];
}

/** Loads a tsconfig's program, with `texts` in place of what is on disk. */
export function compile(
  { parsed, owned, resolutions }: Config,
  texts: ReadonlyMap<string, string> = new Map(),
): Compilation {
  const imports: Import[] = [];
  const base = ts.createCompilerHost(parsed.options);
  const host: ts.CompilerHost & { useSourceOfProjectReferenceRedirect(): boolean } = {
    ...base,
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeErrors,
    // As in an editor, a referenced project is read from its sources, so it need not be built.
    useSourceOfProjectReferenceRedirect: () => true,
    getSourceFile: (path, options) => parseFile(path, texts.get(path), options),
    resolveModuleNameLiterals: (specifiers, importer, reference, options, from) =>
      specifiers.map((specifier) => {
        const mode = ts.getModeForUsageLocation(from, specifier, reference?.commandLine.options ?? options);
        const found = ts.resolveModuleName(
          specifier.text,
          importer,
          options,
          host,
          resolutions,
          reference,
          mode,
        );
        const isBundled = !found.resolvedModule && specifier.text === "tworail" && existsSync(BUNDLED_TYPES);
        const bundled = { resolvedFileName: BUNDLED_TYPES, extension: ts.Extension.Dts };
        const resolvedModule = isBundled ? bundled : found.resolvedModule;
        imports.push({ specifier, from, path: resolvedModule?.resolvedFileName });
        return { ...found, resolvedModule };
      }),
  };
  const program = ts.createProgram({
    rootNames: [...new Set([...parsed.fileNames, ...owned])],
    options: parsed.options,
    projectReferences: parsed.projectReferences ?? [],
    host,
  });
  return { program, imports };
}

function parseFile(
  path: string,
  replacement: string | undefined,
  options: ts.ScriptTarget | ts.CreateSourceFileOptions,
): ts.SourceFile | undefined {
  // A declaration file reads the same for every target, and the standard library is slow to parse.
  const settings =
    path.endsWith(".d.ts") && typeof options === "object" ? options.impliedNodeFormat : options;
  const key = `${path} ${JSON.stringify(settings)} ${replacement === undefined ? "on disk" : "rewritten"}`;
  const known = parsedFiles.get(key);
  // A dependency is never rewritten, so it need not be read again.
  if (known && isFromLibrary(known)) return known;
  if (!existsSync(path)) return undefined;
  const text = replacement ?? readText(path);
  const file = known?.text === text ? known : ts.createSourceFile(path, text, options);
  parsedFiles.set(key, file);
  return file;
}
