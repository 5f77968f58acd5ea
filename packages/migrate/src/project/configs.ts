import { posix } from "node:path";
import ts from "typescript";
import { Refusal } from "../refusal.js";
import { closestTo, isScript } from "./files.js";

/** A tsconfig, with the files that are rewritten under its settings. */
export interface Config {
  readonly path: string;
  readonly parsed: ts.ParsedCommandLine;
  readonly owned: string[];
  /** Shared by the programs before and after the rewriting, whose imports lead to the same files. */
  readonly resolutions: ts.ModuleResolutionCache;
}

const isMain = (path: string): boolean => /\/[jt]sconfig\.json$/.test(path);

/**
 * Gives each script to one tsconfig: the closest that includes it, else the closest above it. Tests and scripts
 * are often in none, yet they must run their Tasks too.
 */
export function readConfigs(root: string, files: readonly string[]): Config[] {
  const paths = files.filter((path) => /\/[jt]sconfig(\.[^/]+)?\.json$/.test(path));
  if (paths.length === 0) throw new Refusal(`There is no tsconfig.json in ${root}.`);
  const depthOf = (path: string): number => path.split("/").length;
  paths.sort((a, b) => depthOf(b) - depthOf(a) || Number(isMain(b)) - Number(isMain(a)));
  const configs = paths.map((path): Config => {
    const parsed = parse(path);
    const resolutions = ts.createModuleResolutionCache(root, (name) => name, parsed.options);
    return { path, parsed, owned: [], resolutions };
  });

  // A base that others extend includes everything by default, but lacks their settings.
  const includers = configs
    .filter(({ path, parsed }) => isMain(path) || namesItsFiles(parsed))
    .map((config) => ({ config, included: new Set(config.parsed.fileNames) }));
  const outputs = configs
    .flatMap(({ path, parsed: { options } }) =>
      [options.outDir, options.declarationDir].filter((folder) => folder && !path.startsWith(`${folder}/`)),
    )
    .map((folder) => `${folder ?? ""}/`);

  for (const file of files.filter(isScript)) {
    if (outputs.some((folder) => file.startsWith(folder))) continue;
    const including = includers.filter(({ included }) => included.has(file)).map(({ config }) => config);
    const includer = including.find(({ path }) => file.startsWith(`${posix.dirname(path)}/`)) ?? including[0];
    const closest = closestTo(file, paths);
    const near = configs.filter(({ path }) => closest.includes(path));
    const owner =
      includer ?? near.find(({ parsed }) => parsed.fileNames.length > 0) ?? near[0] ?? configs.at(-1);
    owner?.owned.push(file);
  }
  return configs.filter(({ owned }) => owned.length > 0);
}

function namesItsFiles({ raw }: { raw?: unknown }): boolean {
  return typeof raw === "object" && raw !== null && ("include" in raw || "files" in raw);
}

function parse(path: string): ts.ParsedCommandLine {
  const read = ts.readConfigFile(path, (name) => ts.sys.readFile(name));
  const { error } = read;
  if (error)
    throw new Refusal(`${path} cannot be read: ${ts.flattenDiagnosticMessageText(error.messageText, " ")}`);
  const parsed = ts.parseJsonConfigFileContent(read.config, ts.sys, posix.dirname(path), undefined, path);
  // The project's own compiler may be older than ours, whose defaults are different.
  const older = compilerVersion(path) < 6 ? { strict: false } : {};
  parsed.options = {
    types: ["*"],
    ...older,
    ...parsed.options,
    allowJs: true,
    skipLibCheck: true,
    noEmit: true,
    maxNodeModuleJsDepth: 0,
  };
  return parsed;
}

function compilerVersion(configPath: string): number {
  const options = { moduleResolution: ts.ModuleResolutionKind.Bundler, resolveJsonModule: true };
  const found = ts.resolveModuleName("typescript/package.json", configPath, options, ts.sys).resolvedModule;
  return parseInt(found?.packageId?.version ?? ts.version);
}
