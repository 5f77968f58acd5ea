import { build } from "esbuild";
import { expect, it } from "vitest";
import { root } from "../../node/child.ts";

it("Task imports nothing from Node, not even node:async_hooks", async () => {
  const { metafile } = await build({
    stdin: { contents: 'export { Task } from "tworail";', resolveDir: root },
    bundle: true,
    external: ["node:*"],
    format: "esm",
    metafile: true,
    write: false,
  });
  expect(Object.values(metafile.outputs)).toMatchObject([{ exports: ["Task"], imports: [] }]);
});
