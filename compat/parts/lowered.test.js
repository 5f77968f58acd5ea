// The behaviour suites again, compiled for a target that has no async functions, async generators or `using`.
import { build } from "esbuild";
import assert from "node:assert/strict";
import { readdir, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { describe, it } from "node:test";
import { compilers } from "../support/compilers.js";
import { createSuiteProject } from "../support/project.js";
import { assertPassed, behaviour, launcher, reportIn } from "../support/reports.js";
import { node20 } from "../support/runtimes.js";

const project = await createSuiteProject();
await writeFile(join(project, "launch.js"), launcher([...behaviour, "disposal"]));

// What each compiler's helpers get wrong. These checks must fail, so that the lists stay true.
const TYPESCRIPT_LIMITS = [
  // It awaits the value of every `yield*` in an async generator.
  "blocks: a promise payload stays a promise under yield* in an async body",
];
const ESBUILD_LIMITS = [
  // When an async generator is closed, its `finally` is cut short at the first `await`.
  "blocks: an async body starts at once, and ends after its finally",
  // Its `yield*` prefers an async iterator in any generator, and an Ok that holds a promise has one.
  "blocks: a promise payload stays a promise under yield* in a synchronous body",
];

async function assertLoweredAndPassing(folder, limits) {
  const files = (await readdir(folder, { recursive: true })).filter((file) => file.endsWith(".js"));
  const output = (await Promise.all(files.map((file) => readFile(join(folder, file), "utf8")))).join("\n");
  assert.ok(output.includes("__asyncGenerator"), "The async generators were not down-levelled.");
  assert.ok(/__addDisposableResource|__using/.test(output), "`using` was not down-levelled.");
  const report = reportIn(await node20.run(folder, "launch.js"));
  assertPassed(report.filter(({ name }) => !limits.includes(name)));
  assert.deepEqual(
    report.filter(({ failure }) => failure).map(({ name }) => name),
    limits,
  );
}

describe("down-levelled code passes the behaviour suite on Node 20, but for its compiler's known limits", () => {
  for (const [index, compiler] of compilers.entries()) {
    it(`from ${compiler.name}, for ES2015`, async () => {
      const outDir = join(project, `out-${index}`);
      await compiler.compile(project, {
        compilerOptions: {
          target: "es2015",
          lib: ["es2022", "esnext.disposable"],
          module: "nodenext",
          types: [],
          allowJs: true,
          // types.test.js checks the declarations.
          skipLibCheck: true,
          rootDir: ".",
          outDir,
        },
        files: ["launch.js"],
      });
      await assertLoweredAndPassing(outDir, TYPESCRIPT_LIMITS);
    });
  }

  for (const [library, external] of [
    ["as published", ["chai", "tworail"]],
    ["down-levelled too", ["chai"]],
  ]) {
    it(`from esbuild, for ES2016, with the library ${library}`, async () => {
      const outdir = join(project, `out-${library}`);
      const entryPoints = [join(project, "launch.js")];
      await build({ entryPoints, outdir, external, bundle: true, format: "esm", target: "es2016" });
      await assertLoweredAndPassing(outdir, ESBUILD_LIMITS);
    });
  }
});
