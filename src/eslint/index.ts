import { mustUse } from "./must-use.js";
import { noYieldInFinally } from "./no-yield-in-finally.js";

// The types here are spelled out, not imported, so that they need no other package and fit ESLint 9 and 10 alike.

/** A rule, as ESLint loads it. */
export interface LintRule {
  create(context: unknown): Record<string, never>;
}

/** A flat config that registers the plugin and turns rules on. */
export interface LintConfig<Setting = "error"> {
  name: string;
  plugins: Record<string, { meta: { name: string } }>;
  rules: Record<string, Setting>;
}

/** The plugin. */
export interface LintPlugin {
  meta: { name: string; namespace: string };
  rules: Record<"must-use" | "no-yield-in-finally", LintRule>;
  configs: { recommended: LintConfig; strict: LintConfig<"error" | ["error", { strict: boolean }]> };
}

// The three named exports make what `require("tworail/eslint")` gives a plugin too.

/** The plugin's name. */
export const meta: LintPlugin["meta"] = { name: "tworail", namespace: "tworail" };

/** The plugin's rules, by name. */
export const rules = {
  "must-use": mustUse,
  "no-yield-in-finally": noYieldInFinally,
  // `LintRule` hides the syntax tree's types, which only ESLint needs.
} as unknown as LintPlugin["rules"];

/** The plugin's configs. Both make both rules errors, and `strict` turns on all of `must-use`'s checks. */
export const configs: LintPlugin["configs"] = {
  recommended: {
    name: "tworail/recommended",
    plugins: {},
    rules: { "tworail/must-use": "error", "tworail/no-yield-in-finally": "error" },
  },
  strict: {
    name: "tworail/strict",
    plugins: {},
    rules: { "tworail/must-use": ["error", { strict: true }], "tworail/no-yield-in-finally": "error" },
  },
};

/**
 * The ESLint plugin, for flat config. `tworail/must-use` flags a dropped Result, Task or promise of a Result, an
 * `await` on a Task and a `yield` without its star; it needs type information from typescript-eslint. With
 * `configs.strict` it also flags more ways in which a Task never runs, and a Task or Result used as a condition.
 * `tworail/no-yield-in-finally` flags cleanup that belongs in `Task.defer`.
 *
 * @example
 * ```ts
 * import { defineConfig } from "eslint/config";
 * import tworail from "tworail/eslint";
 * import tseslint from "typescript-eslint";
 *
 * const config = defineConfig({
 *   files: ["src/**"],
 *   extends: [tseslint.configs.base, tworail.configs.strict],
 *   languageOptions: { parserOptions: { projectService: true } },
 * });
 * config[1]?.rules?.["tworail/must-use"]; // => ["error", { strict: true }]
 * ```
 */
const plugin: LintPlugin = { meta, rules, configs };

// ESLint refuses two different objects under one name, so each config must hold the very plugin that users import.
configs.recommended.plugins.tworail = plugin;
configs.strict.plugins.tworail = plugin;

export default plugin;
