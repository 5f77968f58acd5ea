import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { Linter } from "eslint";
import { Linter as Linter9 } from "eslint9";
import tworail from "tworail/eslint";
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

const compilerOptions = { strict: true, module: "nodenext", lib: ["es2023"], types: [], allowJs: true };
writeFileSync(join(root, "tsconfig.json"), JSON.stringify({ compilerOptions }));
for (const name of ["esm.mts", "cjs.cts", "script.mjs"]) writeFileSync(join(root, name), "");

const typed: Linter.Config = {
  files: ["**/*.{mts,cts,mjs}"],
  languageOptions: {
    parser: tseslint.parser,
    // The parser would otherwise read each file from disk, and only once, when CI is set.
    parserOptions: { project: true, tsconfigRootDir: root, disallowAutomaticSingleRunInference: true },
  },
};

export const untyped: Linter.Config = { files: ["**/*.ts"], languageOptions: { parser: tseslint.parser } };

const PRELUDE = `import { err, ok, Option, Result, some, Task, Validation } from "rails";
declare const flag: boolean;
declare function use(value: unknown): void;
declare function parse(): Result<number, "Bad">;
declare function load(): Task<number, "Offline">;
declare function save(): Promise<Result<number, "Full">>;
declare function find(): Option<number>;
declare const maybe: { parse: typeof parse; load: typeof load; save: typeof save } | undefined;
`;

function checker(linter: Linter) {
  /** Each problem as "messageId: the code it marks", and the code after each suggestion. */
  return (code: string, { file = "esm.mts", prelude = PRELUDE, config = typed } = {}) => {
    const verify = (text: string) => {
      const messages = linter.verify(text, [config, tworail.configs.recommended], join(root, file));
      const broken = messages.find((message) => !message.ruleId);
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
      /** Throws if one of them does not parse. */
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
