import { build } from "esbuild";
import { expect, it } from "vitest";
import { read } from "./support/sources.ts";

it("the benchmark's command loads none of its dependencies before it has installed them", async () => {
  const { metafile } = await build({
    entryPoints: ["bench/run.js"],
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
    write: false,
    metafile: true,
  });
  const loadedAtStart = Object.values(metafile.inputs)
    .flatMap(({ imports }) => imports)
    .filter(({ kind }) => kind === "import-statement")
    .map(({ path }) => path.replace(/\/.*/, ""));
  const { dependencies } = JSON.parse(read("bench/package.json")) as { dependencies: object };
  const installedLater = ["tworail", ...Object.keys(dependencies)];

  expect(loadedAtStart).toContain("prettier");
  expect(loadedAtStart.filter((name) => installedLater.includes(name))).toEqual([]);
});
