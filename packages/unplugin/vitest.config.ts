import { join } from "node:path";
import tworail from "unplugin-tworail/vite";

const root = join(import.meta.dirname, "../..");

/** The library's own tests of blocks, which must pass compiled as well. */
const BLOCK_TESTS = [
  "test/result/block.test.ts",
  "test/option/option.test.ts",
  "test/core/{copies,generator,laws,opaque}.test.ts",
  "test/errors/misuse.test.ts",
  "test/lineage/{fstoolkit,result-modules}.test.ts",
  "test/task/block.test.ts",
];

export default {
  root,
  plugins: [tworail({ include: /\.test\.ts$/ })],
  resolve: { alias: [{ find: /^tworail$/, replacement: join(root, "dist/esm/index.js") }] },
  test: {
    include: ["packages/unplugin/test/**/*.test.ts", ...BLOCK_TESTS],
    setupFiles: ["test/support/seed.ts"],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Node loads the builds as it does for users, without Vite's rewriting.
    server: { deps: { external: [/\/dist\//] } },
  },
};
