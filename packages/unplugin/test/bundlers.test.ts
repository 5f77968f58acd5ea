import { cpSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import * as esbuild from "esbuild";
import { build as rolldown } from "rolldown";
import { type Plugin, rollup } from "rollup";
import type { Options, Skipped } from "unplugin-tworail";
import forEsbuild from "unplugin-tworail/esbuild";
import forRolldown from "unplugin-tworail/rolldown";
import forRollup from "unplugin-tworail/rollup";
import forVite from "unplugin-tworail/vite";
import forWebpack from "unplugin-tworail/webpack";
import { build as vite } from "vite";
import { describe, expect, it } from "vitest";
import webpack, { type Configuration } from "webpack";
import { PACKAGE, project, runNode } from "./support/project.ts";

const APP = join(PACKAGE, "test/app");
const BUNDLE = "out/main.js";

const lineWith = (text: string) =>
  readFileSync(join(APP, "pricing.ts"), "utf8")
    .split("\n")
    .findIndex((line) => line.includes(text)) + 1;

/** Rollup reads neither TypeScript nor paths without their extension. */
const typescriptFor = (folder: string): Plugin => ({
  name: "typescript",
  resolveId: (id) => ({ "./pricing": join(folder, "pricing.ts"), "./view": join(folder, "view.tsx") })[id],
  transform: (code, id) =>
    esbuild.transform(code, {
      loader: "tsx",
      jsxFactory: "html",
      target: "es2022",
      sourcemap: true,
      sourcefile: id,
    }),
});

const tsLoader = (transpileOnly: boolean) => ({
  loader: createRequire(import.meta.url).resolve("ts-loader"),
  options: { transpileOnly },
});

function runWebpack(folder: string, settings: Configuration) {
  const base: Configuration = {
    mode: "none",
    target: "node20",
    context: folder,
    entry: "./main.ts",
    devtool: "source-map",
    resolve: { extensions: [".ts", ".tsx", ".js"] },
    output: { path: join(folder, "out"), filename: "main.js", module: true },
  };
  return new Promise<void>((resolve, reject) => {
    webpack({ ...base, ...settings }, (error, stats) => {
      if (error ?? stats?.hasErrors()) reject(error ?? new Error(stats?.toString("errors-only")));
      else resolve();
    });
  });
}

const BUILDS: Record<string, (folder: string, options: Options) => Promise<unknown>> = {
  Vite: (root, options) =>
    vite({
      root,
      configFile: false,
      logLevel: "error",
      plugins: [forVite(options)],
      build: { ssr: "main.ts", outDir: "out", target: "node20", sourcemap: true },
    }),
  Rollup: async (folder, options) => {
    const plugins = [forRollup(options), typescriptFor(folder)];
    const bundle = await rollup({ input: join(folder, "main.ts"), external: ["tworail"], plugins });
    await bundle.write({ file: join(folder, BUNDLE), sourcemap: true });
  },
  Rolldown: (cwd, options) =>
    rolldown({
      cwd,
      input: "main.ts",
      plugins: [forRolldown(options)],
      transform: { target: "node20" },
      output: { file: BUNDLE, sourcemap: true },
    }),
  esbuild: (absWorkingDir, options) =>
    esbuild.build({
      absWorkingDir,
      entryPoints: ["main.ts"],
      plugins: [forEsbuild(options)],
      bundle: true,
      format: "esm",
      target: "node20",
      sourcemap: true,
      outfile: BUNDLE,
    }),
  "webpack, with ts-loader checking types": (folder, options) =>
    runWebpack(folder, {
      plugins: [forWebpack(options)],
      module: { rules: [{ test: /\.tsx?$/, ...tsLoader(false) }] },
    }),
  "the loader": (folder, options) => {
    const use = [{ loader: "unplugin-tworail/loader", options: { ...options } }, tsLoader(true)];
    return runWebpack(folder, { module: { rules: [{ test: /\.tsx?$/, use }] } });
  },
};

function appFolder() {
  const folder = project();
  cpSync(APP, folder, { recursive: true });
  return folder;
}

function expectRightSummary(stdout: string) {
  expect(JSON.parse(stdout)).toEqual({
    outcomes: [
      "Ok(1200)",
      'Err("OverLimit")',
      'Err("Unknown")',
      'Err("Unreadable")',
      'Ok("<p>Total: 300</p>")',
      'Err("Unknown")',
      "Ok(undefined)",
    ],
    log: ["closed", "closed", "closed", "closed"],
    compiled: [true, true, true],
    crash: expect.stringMatching(
      `pricing.ts:${lineWith("is broken")}:.*\n.*pricing.ts:${lineWith("points here")}:`,
    ) as unknown,
    audit: expect.stringMatching(
      `^Error.*\n +at (\\w+\\.)?audit .*pricing.ts:${lineWith(".stack")}:`,
    ) as unknown,
  });
}

describe("a real app behaves the same, and has the right lines and names in its stacks", () => {
  it.each(Object.entries(BUILDS))("when built by %s", async (_name, build) => {
    const folder = appFolder();
    const skipped: Skipped[] = [];
    await build(folder, { report: (found) => skipped.push(found) });
    expectRightSummary((await runNode(folder, ["--enable-source-maps", BUNDLE])).stdout);
    expect(skipped).toMatchObject([
      { file: join(folder, "pricing.ts"), line: lineWith("unlisted"), column: 25 },
    ]);
  });

  it("when run by Node with tsx", async () => {
    const args = ["--import", "tsx", "--import", "unplugin-tworail/register", "main.ts"];
    expectRightSummary((await runNode(appFolder(), args)).stdout);
  });
});

describe("the options", () => {
  const SOURCE = `import { Result, ok } from "tworail";
    export const view = Result.gen(function* () { return ok(<p>{yield* ok(1)}</p>); });
    export const other = (body) => Result.gen(body);`;

  async function build(options?: Options, file = "main.js") {
    const settings = { loader: { ".js": "jsx" }, write: false, logLevel: "silent" } as const;
    const entryPoints = [join(project({ [file]: SOURCE }), file)];
    const { outputFiles, warnings } = await esbuild.build({
      ...settings,
      entryPoints,
      plugins: [forEsbuild(options)],
    });
    return {
      isCompiled: !outputFiles[0]?.text.includes("yield* ok"),
      warnings: warnings.map(({ text }) => text),
    };
  }

  it("by default compile quietly, with the build's own loader, and not in node_modules", async () => {
    expect(await build()).toEqual({ isCompiled: true, warnings: [] });
    expect(await build({}, "node_modules/main.js")).toEqual({ isCompiled: false, warnings: [] });
  });

  it("choose the files", async () => {
    expect((await build({ include: "**/*.ts" })).isCompiled).toBe(false);
    expect((await build({ exclude: [/main/] })).isCompiled).toBe(false);
    expect((await build({ exclude: [] }, "node_modules/main.js")).isCompiled).toBe(true);
  });

  it("can turn each skipped block into a warning", async () => {
    const { warnings } = await build({ report: true });
    expect(warnings).toEqual([
      expect.stringMatching(/main\.js:3:36: Result\.gen stays a generator: its body is not/),
    ]);
  });

  it.each([
    [{ reports: true }, "expected an option from include, exclude, report, got 'reports'"],
    [{ report: "yes" }, "expected report to be a boolean or a function, got 'yes'"],
    [{ include: [1] }, "expected include to be globs or regular expressions, got [ 1 ]"],
    [null, "expected an object of options, got null"],
  ])("are refused if they are %o", (options, message) => {
    expect(() => forVite(options as never)).toThrow(message);
  });
});
