import { describe, expect, it } from "vitest";
import { compile } from "./support/compile.ts";
import { problemsOf } from "./support/run.ts";
import { examplesOf } from "./support/sources.ts";

const FENCE = "```";

/** A page whose example starts on line 4. */
const page = (code: string, language = "ts") => `# Title\n\n${FENCE}${language}\n${code}\n${FENCE}\n`;

/** A source file whose example starts on line 5. */
const tsdoc = (code: string) =>
  `export {};\n/**\n * @example\n * ${FENCE}ts\n * ${code.replaceAll("\n", "\n * ")}\n * ${FENCE}\n */\nconst x = 1;`;

const cases: [name: string, text: string, ...problems: RegExp[]][] = [
  [
    "passes right outputs",
    page('[1, "a"]; // => [1,"a"]\nconst n = 1 + 1; // => 2\n({ n });\n// => { n: 2 }'),
  ],
  ["passes what console.log prints", page('console.log("a", 1); // => a 1')],
  [
    "passes a throw and a rejection that are shown",
    page(
      'JSON.parse("{"); // throws SyntaxError\nawait Promise.reject(new Error("no")); // throws Error: no',
    ),
  ],
  ["passes an expected type error", page('// @ts-expect-error\nconst n: number = "1";')],
  ["puts the package in scope in TSDoc", tsdoc("const r: Result<number, never> = ok(1);\nr; // => Ok(1)")],
  ["lets TSDoc declare a name that the package exports", tsdoc("const [some] = [1];\nok(some); // => Ok(1)")],
  ["fails a wrong output", page("1; // => 1\n1 + 1; // => 3"), /:5: shows 3, but the value is 2/],
  [
    "fails a wrong output in TSDoc",
    tsdoc("\nok(1); // => Ok(2)"),
    /:6: shows Ok\(2\), but the value is Ok\(1\)/,
  ],
  ["fails a string shown as a number", page('"1"; // => 1'), /:4: shows 1/],
  ["fails an output that is wrong only once", page("for (const n of [1, 2]) n; // => 1"), /value is 2/],
  [
    "fails an output that is never reached",
    page("const f = () => {\n  1; // => 1\n};"),
    /:5: .* no statement that ran/,
  ],
  ["fails an output inside an expression", page("[\n  1, // => 1\n];"), /:5: .* no statement that ran/],
  ["fails a type error", page('\nconst n: number = "1";'), /:5: TS2322/],
  ["fails an error that only strict settings find", page("[1][0].toFixed();"), /:4: TS2532/],
  ["fails a type error that is expected and absent", page("// @ts-expect-error\n1;"), /:4: TS2578/],
  ["fails an example that turns checking off", page("// @ts-nocheck\n1;"), /:4: turns type checking off/],
  ["fails a missing import in Markdown", page("ok(1);"), /:4: TS2304/, /:4: throws ReferenceError/],
  ["fails a throw", page('type A = 1;\n\nthrow new Error("boom");'), /:6: throws Error: boom/],
  ["fails a throw that is shown and absent", page("1; // throws Error"), /:4: .* does not throw/],
  [
    "fails a throw of something else",
    page('JSON.parse("{"); // throws RangeError'),
    /but it throws SyntaxError/,
  ],
  ["passes the exit code that is shown", page("process.exitCode = 3; // exits with 3")],
  ["fails another exit code", page("process.exitCode = 4; // exits with 3"), /:4: .*ended with 4/],
  ["fails a wrong output in a process of its own", page("1; // => 2\n// exits with 0"), /:4: shows 2/],
  [
    "fails a crash that happens to give the exit code",
    page('\nthrow new Error("boom"); // exits with 1'),
    /:5: .*boom/s,
  ],
  ["checks a block with no language", page("1; // => 2", ""), /:4: shows 2/],
  ["checks a block inside a list", `- item\n\n  ${FENCE}ts\n  1; // => 2\n  ${FENCE}\n`, /:4: shows 2/],
];

describe("the check of examples", () => {
  const fileOf = (index: number, text: string) => `case${index}.${text.startsWith("export") ? "ts" : "md"}`;
  const compiled = compile(
    cases.flatMap(([, text], index) => examplesOf(fileOf(index, text), text)),
    "harness",
  );

  cases.forEach(([name, text, ...expected], index) => {
    it(name, async () => {
      const own = compiled.filter(({ file }) => file === fileOf(index, text));
      expect(own).toHaveLength(1);
      const problems = (await Promise.all(own.map((example) => problemsOf(example)))).flat();
      expect(problems).toEqual(expected.map((pattern): unknown => expect.stringMatching(pattern)));
      for (const problem of problems) expect(problem).toMatch(`${fileOf(index, text)}:`);
    });
  });

  it("leaves out shell commands and plain text", () => {
    expect(examplesOf("page.md", page("npm test", "sh") + page("a -> b", "text"))).toEqual([]);
  });
});
