import { readFileSync } from "node:fs";
import { Linter } from "eslint";
import tworail from "tworail/eslint";
import ts from "typescript";
import tseslint from "typescript-eslint";
import { describe, expect, it } from "vitest";
import { at, compile } from "./support/compile.ts";
import { examplesOf, markdownFiles, read, root, sourceFiles } from "./support/sources.ts";

const page = (code: string) =>
  examplesOf("page.md", `\`\`\`ts\nimport { Task } from "tworail";\n${code}\n\`\`\``);
const DISABLE = "// eslint-disable-next-line tworail/must-use -- shows the mistake";

const controls: [name: string, code: string, problems: RegExp[]][] = [
  ["fails a mistake that only configs.strict finds", "void Task.ok();", [/:3: void does not run/]],
  ["counts a claim as a use", "Task.ok(); // => Task\nawait Task.ok().run();\n// throws No", []],
  [
    "does not let a claim excuse another mistake",
    "await Task.ok(); // => Task",
    [/:3: A Task is not a promise/],
  ],
  ["passes a mistake that is marked", `${DISABLE}\nTask.ok();`, []],
  ["fails a mark with no mistake", `${DISABLE}\n1;`, [/:3: Unused eslint-disable/]],
];

const manual = [...markdownFiles(), ...sourceFiles()].flatMap((file) => examplesOf(file, read(file)));
const written = compile(
  [
    ...manual,
    ...controls.flatMap(([, code], index) =>
      page(code).map((example) => ({ ...example, file: `control${index}.md` })),
    ),
  ],
  "lint",
).map((example) => ({
  example,
  path: example.module.replace(/mjs$/, example.language.endsWith("sx") ? "tsx" : "ts"),
}));
const program = ts.createProgram(
  written.map(({ path }) => path),
  {
    strict: true,
    module: ts.ModuleKind.NodeNext,
    moduleDetection: ts.ModuleDetectionKind.Force,
    jsx: ts.JsxEmit.ReactJSX,
    lib: ["lib.es2023.d.ts", "lib.esnext.disposable.d.ts", "lib.dom.d.ts"],
    types: ["node"],
  },
);

const linter = new Linter({ cwd: root });
const config: Linter.Config[] = [
  tworail.configs.strict,
  {
    files: ["**/*.{ts,tsx}"],
    languageOptions: { parser: tseslint.parser, parserOptions: { programs: [program] } },
    linterOptions: { reportUnusedDisableDirectives: "error" },
  },
];

/** A statement whose value a `// =>` or `// throws` comment shows is used by the reader. */
function isShown(code: string, { messageId, endLine = 1, endColumn = 1 }: Linter.LintMessage): boolean {
  const rest = code
    .split("\n")
    .slice(endLine - 1)
    .join("\n")
    .slice(endColumn - 1);
  return !!messageId?.startsWith("dropped") && /^\)*;\s*\/[/*]\s*(=>|throws\b)/.test(rest);
}

const problemsIn = (file: string) =>
  written
    .filter(({ example }) => example.file === file)
    .flatMap(({ example, path }) => {
      const code = readFileSync(path, "utf8");
      return linter
        .verify(code, config, path)
        .filter((message) => !isShown(code, message))
        .map(({ line, message }) => at(example, line - 1, message));
    });

it.each([...new Set(manual.map(({ file }) => file))])("the examples in %s pass configs.strict", (file) => {
  expect(problemsIn(file)).toEqual([]);
});

describe("the lint of examples", () => {
  controls.forEach(([name, , problems], index) => {
    it(name, () => {
      expect(problemsIn(`control${index}.md`)).toEqual(
        problems.map((pattern): unknown => expect.stringMatching(pattern)),
      );
    });
  });
});
