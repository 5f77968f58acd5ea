import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import tworail from "tworail/eslint";
import tseslint from "typescript-eslint";

/** The folders of src/, lowest first. Each may import only from those before it, types too. */
const LAYERS = [
  "core",
  "errors",
  "result",
  "option",
  "guards",
  "validation",
  "runtime",
  "task",
  "coordination",
  "stream",
  "dump",
];
const ENTRY_POINTS = ["db", "eslint", "node", "otel", "testing"];

const layerRules = LAYERS.map((layer, index) => {
  const above = [...LAYERS.slice(index + 1), "index", ...ENTRY_POINTS].join("|");
  const isFile = layer === "guards";
  const regex = `^${isFile ? "\\./" : "\\.\\./"}(${above})(/|\\.js$)`;
  return {
    files: [isFile ? `src/${layer}.ts` : `src/${layer}/*.ts`],
    ignores: ["src/core/names.ts"],
    rules: {
      "no-restricted-imports": ["error", { patterns: [{ regex, message: `It is above src/${layer}.` }] }],
    },
  };
});

export default defineConfig(
  globalIgnores(["**/dist", "reports", ".stryker-tmp", "test/db/prisma/generated"]),
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ["**/*.{ts,tsx,mts,cts}"],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      // A block that only returns is still a block.
      "require-yield": "off",
      // `void` is the type of an Ok that holds nothing, and of a body that returns nothing.
      "@typescript-eslint/no-invalid-void-type": "off",
      "@typescript-eslint/no-confusing-void-expression": ["error", { ignoreArrowShorthand: true }],
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true, argsIgnorePattern: "^_" }],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
    },
  },
  {
    files: ["src/**/*.ts"],
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      // A defect is passed on as the very value that was thrown.
      "@typescript-eslint/prefer-promise-reject-errors": ["error", { allowThrowingUnknown: true }],
      "@typescript-eslint/no-unnecessary-condition": ["error", { allowConstantLoopConditions: true }],
    },
  },
  layerRules,
  {
    files: ["test/**/*.ts"],
    rules: {
      // Tests throw and reject with any value, and pass async callbacks that do not wait, as users do.
      "@typescript-eslint/only-throw-error": "off",
      "@typescript-eslint/prefer-promise-reject-errors": "off",
      "@typescript-eslint/require-await": "off",
    },
  },
  { files: ["examples/**/*.{ts,tsx}"], extends: [tworail.configs.strict] },
);
