import { cp, mkdir, mkdtemp, readFile, rm } from "node:fs/promises";
import { SourceMap, type SourceMapPayload } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { build, type BuildOptions } from "esbuild";
import { afterAll, describe, expect, it } from "vitest";
import { root, startChild } from "../node/child.ts";

type Texts = Record<string, string>;
const { expectedLabels, labelOfLine, labelsOf } = (await import(
  new URL("shop-labels.js", import.meta.url).href
)) as {
  expectedLabels: () => Texts;
  labelOfLine: (line: number) => string | undefined;
  labelsOf: (texts: Texts, lineAt?: (line: number, column: number) => number) => Texts;
};

const SHOP = join(root, "test/trace/shop.js");
const OURS = /dist.(esm|cjs)|Generator\.next/;

// Inside the checkout, where the package resolves by its name.
await mkdir(join(root, "reports"), { recursive: true });
const scratch = await mkdtemp(join(root, "reports/stacks-"));
afterAll(() => rm(scratch, { recursive: true }));

/** Runs some code with the exports of a form of shop.js as `shop`, and gives what it printed. */
async function outputOf(file: string, code: string, flags: string[] = []) {
  const source = `import * as shop from "${pathToFileURL(file).href}"; ${code}`;
  const end = await startChild(process.execPath, [...flags, "--input-type=module", "-e", source]).ended;
  expect(end).toMatchObject({ code: 0 });
  return end.stdout;
}

async function textsOf(file: string, ...flags: string[]) {
  const output = await outputOf(file, "console.log(await shop.run())", flags);
  const { texts, disturbed } = JSON.parse(output) as { texts: Texts; disturbed: boolean };
  expect(disturbed).toBe(false);
  return texts;
}

async function minified(folder: string, options: BuildOptions) {
  const outfile = join(scratch, folder, options.format === "cjs" ? "shop.cjs" : "shop.mjs");
  await build({ entryPoints: [SHOP], outfile, minify: true, sourcemap: true, format: "esm", ...options });
  return outfile;
}

function expectOnlyTheUsersLines(texts: Texts) {
  expect(labelsOf(texts)).toEqual(expectedLabels());
  expect(Object.values(texts).join("\n")).not.toMatch(OURS);
}

describe("the lines of a stack and of a dump, in order", () => {
  it("on plain Node, with their names", async () => {
    const texts = await textsOf(SHOP);
    expectOnlyTheUsersLines(texts);
    expect(texts.defect?.replace(/ \(.*/g, "").split(/\n +/, 6)).toEqual([
      "TypeError: no price",
      "at loadPrice",
      "at async priceLine",
      "at async priceOrder",
      "at async handler",
      "at async serve",
    ]);
  });

  it("with a stack limit that reaches the callers by itself", async () => {
    expectOnlyTheUsersLines(await textsOf(SHOP, "--stack-trace-limit=100"));
  });

  it("with --enable-source-maps", async () => {
    expectOnlyTheUsersLines(await textsOf(await minified("mapped", {}), "--enable-source-maps"));
  });

  it("under tsx", async () => {
    const file = join(scratch, "shop.ts");
    await cp(SHOP, file);
    expectOnlyTheUsersLines(await textsOf(file, "--import", "tsx"));
  });

  it("under Vitest", async () => {
    const shop = (await import(SHOP)) as { run: () => Promise<string> };
    expectOnlyTheUsersLines((JSON.parse(await shop.run()) as { texts: Texts }).texts);
  });

  it("from the CommonJS build", async () => {
    const file = await minified("commonjs", { format: "cjs", platform: "node" });
    expectOnlyTheUsersLines(await textsOf(file, "--enable-source-maps"));
  });

  it("in a minified bundle that holds the library too", async () => {
    const file = await minified("bundle", { bundle: true, tsconfigRaw: {} });
    const map = new SourceMap(JSON.parse(await readFile(`${file}.map`, "utf8")) as SourceMapPayload);
    const lineAt = (line: number, column: number) => {
      const entry = map.findEntry(line - 1, column - 1);
      return "originalSource" in entry && entry.originalSource.endsWith("shop.js")
        ? entry.originalLine + 1
        : 0;
    };
    expect(labelsOf(await textsOf(file), lineAt)).toEqual(expectedLabels());
    expect(labelsOf(await textsOf(file, "--enable-source-maps"))).toEqual(expectedLabels());
  });
});

describe("the callers of a failure", () => {
  const { defect, err } = expectedLabels();

  it("are in what pino logs", async () => {
    const code = `import pino from "pino";
      for (const how of ["defect", "err"]) pino().error(await shop.serve(how));`;
    const entries = (await outputOf(SHOP, code)).trim().split("\n");
    const stacks = entries.map((entry) => (JSON.parse(entry) as { err: { stack: string } }).err.stack);
    expect(labelsOf({ defect: String(stacks[0]), err: String(stacks[1]) })).toEqual({ defect, err });
  });

  it("are frames of the application to Sentry's parser", async () => {
    const code = `import { defaultStackParser } from "@sentry/node";
      console.log(JSON.stringify(defaultStackParser((await shop.serve("defect")).stack)));`;
    const frames = JSON.parse(await outputOf(SHOP, code)) as { lineno: number; in_app: boolean }[];
    expect(
      frames
        .map(({ lineno, in_app }) => in_app && labelOfLine(lineno))
        .reverse()
        .slice(0, 5),
    ).toEqual(defect?.split(" "));
  });

  it("are printed for an unhandled rejection, and survive structuredClone", async () => {
    const source = `import { serve } from "${pathToFileURL(SHOP).href}";
      const error = await serve("defect");
      console.log(structuredClone(error).stack);
      Promise.reject(error);`;
    const { stdout, stderr } = await startChild(process.execPath, ["--input-type=module", "-e", source])
      .ended;
    expect(labelsOf({ stdout, stderr })).toEqual({ stdout: defect, stderr: defect });
  });
});

it("leaves a run's outcome alone where Error is frozen", async () => {
  const code = `console.log((await shop.serve("err")).name, (await shop.serve("defect")).message)`;
  expect(await outputOf(SHOP, code, ["--frozen-intrinsics"])).toBe("SoldOut no price\n");
});
