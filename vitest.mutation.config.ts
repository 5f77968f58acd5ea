import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

// Mutants live in the source, so the package's name points there, and only quick tests in this process count.
export default defineConfig({
  resolve: {
    alias: [{ find: /^tworail$/, replacement: fileURLToPath(new URL("src/index.ts", import.meta.url)) }],
  },
  test: {
    include: [
      "test/{result,task,coordination,stream}/**/*.test.ts",
      "test/core/{collection,opaque}.test.ts",
      "test/errors/misuse.test.ts",
    ],
    exclude: ["test/*/{scale,io,fuzz}/**", "**/{depth,copies,hosts,*.types,*.scale}.test.ts"],
    setupFiles: ["test/support/seed.ts"],
    isolate: false,
    testTimeout: 1_000,
  },
});
