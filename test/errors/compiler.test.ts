import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, it } from "vitest";

const YIELD_IN_TASK = "Write yield* on a Task or a Result";
const RETURN = "Write return ok(value)";

const mistakes: [code: string, advice: string][] = [
  ["Task.fn(function* () { yield* ok(1); return 5; });", RETURN],
  ["Task.gen(function* () { return yield* Task.ok(5); });", RETURN],
  ["Task.gen({ n: 5 }, function* () { return this.n; });", RETURN],
  ["Result.fn(function* (n: number) { if (n) return ok(n); return 5; });", RETURN],
  ["Result.gen(async function* () { yield* ok(1); return 5; });", RETURN],
  ["Task.fn(async function* () { return ok(5); });", YIELD_IN_TASK],
  ["Task.gen(function* () { yield* none(); });", YIELD_IN_TASK],
  ["Result.gen(function* () { yield* Task.ok(5); });", "Write yield* on a Result"],
];

const manual = readFileSync(join(import.meta.dirname, "../../docs/errors-and-the-wire.md"), "utf8");

const pathOf = (name: string) => join(import.meta.dirname, name);
const files = new Map([
  [
    pathOf("blocks.ts"),
    ['import { none, ok, Result, Task } from "tworail";', ...mistakes.map(([code]) => code)].join("\n"),
  ],
  [pathOf("manual.ts"), /`isolatedDeclarations`[^]*?```ts\n([^]*?)```/.exec(manual)?.[1] ?? "missing"],
  [pathOf("call.ts"), 'import { TaggedError } from "tworail"; export class A extends TaggedError("A") {}'],
]);

const options: ts.CompilerOptions = {
  strict: true,
  module: ts.ModuleKind.NodeNext,
  lib: ["lib.es2022.d.ts"],
  types: [],
  declaration: true,
  isolatedDeclarations: true,
};
const host = ts.createCompilerHost(options);
host.readFile = (path) => files.get(path) ?? ts.sys.readFile(path);
const program = ts.createProgram([...files.keys()], options, host);

function errorsIn(name: string) {
  const file = program.getSourceFile(pathOf(name));
  return [...program.getSemanticDiagnostics(file), ...program.getDeclarationDiagnostics(file)].map((error) =>
    ts.flattenDiagnosticMessageText(error.messageText, "\n"),
  );
}

it("the compiler gives a faulty body the advice that fits it, and no other", () => {
  const advice = errorsIn("blocks.ts").map((text) => [...new Set(text.match(/Write [^".]+/g))]);
  expect(advice).toEqual(mistakes.map(([, expected]) => [expected]));
});

it("the manual's TaggedError compiles with isolatedDeclarations, where the usual form does not", () => {
  expect(errorsIn("manual.ts")).toEqual([]);
  expect(errorsIn("call.ts")).toEqual([expect.stringContaining("isolatedDeclarations")]);
});
