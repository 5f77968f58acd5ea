import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { Linter, type Rule } from "eslint";
import { Linter as Linter9 } from "eslint9";
import tworail from "tworail/eslint";
import type ts from "typescript";
import tseslint from "typescript-eslint";
import { afterAll } from "vitest";

const require = createRequire(import.meta.url);

/** A user's project, where the package is installed under another name. */
const root = mkdtempSync(join(tmpdir(), "lint-"));
afterAll(() => rmSync(root, { recursive: true }));

function install(name: string, from: string) {
  for (const part of ["package.json", "dist"]) {
    cpSync(join(from, part), join(root, "node_modules", name, part), { recursive: true });
  }
}
install("rails", dirname(require.resolve("tworail/package.json")));
install("neverthrow", join(require.resolve("neverthrow"), "../.."));
// Suggestions import the package by its own name.
symlinkSync("rails", join(root, "node_modules/tworail"));
mkdirSync(join(root, "node_modules/@types"));
symlinkSync(dirname(require.resolve("@types/react/package.json")), join(root, "node_modules/@types/react"));
symlinkSync(join(require.resolve("@trpc/server/package.json"), "../.."), join(root, "node_modules/@trpc"));

const compilerOptions = {
  strict: true,
  module: "nodenext",
  lib: ["esnext", "dom"],
  jsx: "react-jsx",
  types: [],
  allowJs: true,
};
writeFileSync(join(root, "package.json"), JSON.stringify({ type: "module" }));
writeFileSync(join(root, "tsconfig.json"), JSON.stringify({ compilerOptions }));
for (const name of ["esm.mts", "cjs.cts", "script.mjs", "view.tsx"]) writeFileSync(join(root, name), "");

const typed: Linter.Config = {
  files: ["**/*.{mts,cts,mjs,tsx}"],
  languageOptions: {
    parser: tseslint.parser,
    // The parser would otherwise read each file from disk, and only once, when CI is set.
    parserOptions: { project: true, tsconfigRootDir: root, disallowAutomaticSingleRunInference: true },
  },
};

export const untyped: Linter.Config = { files: ["**/*.ts"], languageOptions: { parser: tseslint.parser } };

export const PRELUDE = `import { err, ok, Option, Result, some, Task, Validation } from "rails";
declare const flag: boolean;
declare function use(value: unknown): void;
declare function parse(): Result<number, "Bad">;
declare function load(): Task<number, "Offline">;
declare function save(): Promise<Result<number, "Full">>;
declare function find(): Option<number>;
declare const maybe: { parse: typeof parse; load: typeof load; save: typeof save } | undefined;
`;

/** Reports the compiler's errors, from the program that the parser has already made. */
const compiles: Rule.RuleModule = {
  create(context) {
    const { program } = context.sourceCode.parserServices as { program: ts.Program };
    const errors = program.getSemanticDiagnostics(program.getSourceFile(context.filename));
    // The parser turns on the reports of unused names.
    for (const { messageText } of errors.filter((error) => !error.reportsUnnecessary)) {
      context.report({ loc: { line: 1, column: 0 }, message: JSON.stringify(messageText) });
    }
    return {};
  },
};

const typeCheck: Linter.Config = {
  plugins: { types: { rules: { compiles } } },
  rules: { "types/compiles": 2 },
};

function checker(linter: Linter) {
  /** Each problem as "messageId: the code it marks", and the code after each suggestion. */
  return (code: string, { file = "esm.mts", prelude = PRELUDE, config = typed, strict = false } = {}) => {
    const verify = (text: string) => {
      const rules = strict ? [tworail.configs.strict, typeCheck] : [tworail.configs.recommended];
      const messages = linter.verify(text, [config, ...rules], join(root, file));
      const broken = messages.find((message) => !message.ruleId?.startsWith("tworail/"));
      if (broken) throw new Error(`${broken.message}\n${text}`);
      return messages;
    };
    const text = prelude + code;
    const lines = text.split("\n");
    const messages = verify(text);
    const fixed = messages
      .flatMap((message) => message.suggestions ?? [])
      .map(({ fix }) => text.slice(0, fix.range[0]) + fix.text + text.slice(fix.range[1]));
    return {
      messages,
      problems: messages.map(({ messageId = "", line, column, endColumn = column }) =>
        `${messageId}: ${lines[line - 1]?.slice(column - 1, endColumn - 1) ?? ""}`.trim(),
      ),
      /** Throws if one of them does not parse or, with `strict`, does not compile. */
      suggestions: () =>
        fixed.map((after) => {
          verify(after);
          return after.slice(prelude.length);
        }),
    };
  };
}

export const versions = [
  [Linter9.version, checker(new Linter9({ cwd: root }) as unknown as Linter)],
  [Linter.version, checker(new Linter({ cwd: root }))],
] as const;
