import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

// Mutants live in the source, so the package's name points there, and only tests that run in this process count.
export default defineConfig({
  resolve: {
    alias: [{ find: /^tworail$/, replacement: fileURLToPath(new URL("src/index.ts", import.meta.url)) }],
  },
  test: {
    include: ["test/{result,task,core}/**/*.test.ts"],
    exclude: ["test/task/{scale,io,fuzz}/**", "**/*.types.test.ts"],
    setupFiles: ["test/support/seed.ts"],
    testTimeout: 2_000,
  },
});
