import { build } from "esbuild";
import { expect, it } from "vitest";
import { root } from "../../node/child.ts";

async function bundledStreamFiles(names: string) {
  const stdin = { contents: `export { ${names} } from "tworail";`, resolveDir: root };
  const { metafile } = await build({ stdin, bundle: true, format: "esm", metafile: true, write: false });
  const inputs = Object.values(metafile.outputs).flatMap((output) => Object.keys(output.inputs));
  return inputs.filter((path) => path.includes("esm/stream/"));
}

it("adds nothing to a bundle that does not import it", async () => {
  expect(await bundledStreamFiles("Task, Channel")).toEqual([]);
  expect(await bundledStreamFiles("Stream")).not.toEqual([]);
});
