import { createRequire } from "node:module";
import { type ESLint, Linter } from "eslint";
import { defineConfig } from "eslint/config";
import type { ESLint as ESLint9 } from "eslint9";
import tworail, * as entry from "tworail/eslint";
import tseslint from "typescript-eslint";
import { describe, expect, expectTypeOf, it } from "vitest";
import { untyped, versions } from "./project.js";

const required = createRequire(import.meta.url)("tworail/eslint") as typeof entry;
const SOURCE = 'import "tworail";';
const rulesBroken = (config: Linter.Config[]) =>
  new Linter().verify(SOURCE, config).map(({ ruleId }) => ruleId);

describe("the plugin", () => {
  it.each([
    ["import", tworail],
    ["require", required],
    ["require and .default", required.default],
  ])("is loaded by %s", (_, plugin) => {
    expect(rulesBroken([plugin.configs.recommended])).toEqual(["tworail/must-use"]);
    expect(rulesBroken([{ plugins: { mine: plugin }, rules: { "mine/must-use": 2 } }])).toEqual([
      "mine/must-use",
    ]);
  });

  it.each(["recommended", "strict"] as const)(
    "can be registered beside %s, and extend it by name",
    (name) => {
      const beside = defineConfig(tworail.configs[name], { plugins: { tworail } });
      const byName = defineConfig({ plugins: { tworail }, extends: [`tworail/${name}`] });
      expect([...rulesBroken(beside), ...rulesBroken(byName)]).toEqual([
        "tworail/must-use",
        "tworail/must-use",
      ]);
    },
  );

  it("fits the types of ESLint and typescript-eslint", () => {
    expectTypeOf(tworail).toExtend<ESLint.Plugin>();
    expectTypeOf(tworail).toExtend<ESLint9.Plugin>();
    const { recommended, strict } = tworail.configs;
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- many configs still use it
    expect(tseslint.config(recommended, strict, { plugins: { tworail } })).toHaveLength(3);
  });
});

describe.each(versions)("without type information, on ESLint %s,", (_, lint) => {
  const messagesFor = (file: string, code: string) =>
    lint(code, { file, prelude: "", config: untyped }).messages.map(({ message }) => message);

  it.each([
    ["a TypeScript file", "plain.ts", "f(); g();"],
    ["JavaScript that imports tworail", "plain.js", 'import { ok } from "tworail"; ok(1); ok(2);'],
    ["JavaScript that requires tworail", "plain.cjs", 'const { ok } = require("tworail");'],
  ])("%s gets one report that says what to set", (_, file, code) => {
    expect(messagesFor(file, code)).toEqual([
      expect.stringMatching(/needs type information.*projectService/),
    ]);
  });

  it("other JavaScript is left alone", () => {
    expect(messagesFor("eslint.config.js", 'import tworail from "tworail/eslint"; f();')).toEqual([]);
  });
});
