import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.ts"],
    exclude: ["**/*.scale.test.ts"],
    setupFiles: ["test/support/seed.ts"],
    // The default leaves a core idle, which on two cores doubles the time.
    maxWorkers: "100%",
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Node loads the build as it does for users, without Vite's rewriting.
    server: { deps: { external: [/\/dist\/(esm|cjs)\//] } },
  },
});
