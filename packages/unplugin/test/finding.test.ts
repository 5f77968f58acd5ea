import { ok, Result } from "tworail";
import { describe, expect, it } from "vitest";
import { compile, IMPORTS, load } from "./support/compile.ts";

const BODY = "function* () { yield* input; }";
const isCompiled = (source: string) => !compile(source, "module.ts").code.includes("yield* input");

it("is at work in this test run, and so on the library's own tests of blocks", () => {
  const block = Result.fn(function* () {
    return ok(yield* ok("in the text of the function"));
  });
  expect(String(block)).toContain("in the text of the function");
});

describe("a block", () => {
  it.each([
    ['import { Result as R } from "tworail";', "R.gen"],
    ["import { Option } from 'tworail';", 'Option["fn"]'],
    ['import * as all from "tworail";', "all.Result.fn"],
    ['import { Result } from "tworail"; const { fn: define } = Result;', "define"],
    ['import { Result } from "tworail"; export const gen = Result.gen;', "(gen as any)<1>"],
    ['const { Result: { gen } } = require("tworail");', "gen"],
    ['const all = require("tworail");', "(0, all.Result.gen)"],
    ['const { Result } = await import(/* now */ "tworail"); export {};', "Result.gen"],
  ])("is found after %s as %s", (imports, callee) => {
    expect(isCompiled(`${imports} ${callee}(${BODY});`)).toBe(true);
  });

  it.each([
    'import { Result } from "other"; import { ok } from "tworail";',
    'import { Task as Result } from "tworail";',
    'import type { Result } from "tworail";',
    'import { type Result } from "tworail";',
    'let { Result } = require("tworail");',
  ])("is not found by its name alone, after %s", (imports) => {
    expect(isCompiled(`${imports} Result.gen(${BODY});`)).toBe(false);
  });

  it.each([
    "function f({ a: [Result] = [] }) { CALL }",
    "(function Result() { CALL });",
    "function f() { CALL; if (a) { var Result; } }",
    "{ CALL; class Result {} }",
    "try {} catch (Result) { CALL }",
    "for (const Result of list) CALL;",
    "for (let Result; ; ) CALL;",
    "switch (a) { case 1: CALL; default: let Result; }",
    "(class Result { static { CALL } });",
    "class A { constructor(private Result) { CALL } }",
    "namespace N { export const Result = 1; CALL }",
    "function f() { enum Result {} CALL }",
  ])("is not found where the import is hidden, as in %s", (scope) => {
    const code = scope.replace("CALL", `Result.gen(${BODY})`);
    expect(isCompiled(`import { Result } from "tworail"; ${code}`)).toBe(false);
    expect(isCompiled(`import { Result } from "tworail"; ${code.replace(/Result(?!\.)/, "Other")}`)).toBe(
      true,
    );
  });
});

describe("a file", () => {
  it("that does not import tworail is not parsed", () => {
    const source = 'import "tworail-extras"; const name = "tworail"; this is no program';
    expect(compile(source)).toEqual({ code: source, map: undefined, skipped: [] });
  });

  it("that does not parse is left as it is, and listed", () => {
    const source = 'import "tworail";\nthis is no program';
    expect(compile(source)).toMatchObject({
      code: source,
      skipped: [{ line: 2, reason: expect.stringContaining("does not parse") as unknown }],
    });
  });
});

describe("a body that cannot be proved stays as it is, with the reason", () => {
  it.each([
    ["Result.gen(body)", "not a generator function that is written in the call"],
    ["Result.gen(() => body())", "not a generator function that is written in the call"],
    ["Result.fn(self, function* () {})", "other arguments"],
    ["Result.gen(...list, function* () {})", "other arguments"],
    ["function* f() { Result.gen(yield, function* () {}); }", "first argument has a yield"],
    ["Option.gen(async function* () {})", "cannot be async"],
    ["Result.gen(function* again() { yield* again(); })", "its own name, again"],
    ["Result.gen(function* (a) { var a; try {} finally {} })", "declares a twice"],
    ["Result.gen(async function* (a = 1) { var a; })", "declares a twice"],
    ...[
      ["yield input;", "lacks its star"],
      ["eval(text);", "uses eval"],
      ["with (scope) {}", "uses with"],
      ["new.target;", "uses new.target"],
      ["arguments.callee;", "uses arguments.callee"],
      ["var f; function f() {} try {} finally {}", "declares f twice"],
      ["const { a = yield* input } = o;", "destructuring pattern"],
      ["[a = yield* input] = o;", "destructuring pattern"],
      ["try {} catch ({ a = yield* input }) {}", "destructuring pattern"],
      ["for (o[yield* input] of list);", "target of a loop"],
      ["class A extends (yield* input) {}", "of a class"],
      ["f({ A: class {}, b: yield* input });", "might lose its name"],
      ["(o?.m)(yield* input);", "optional chain in brackets"],
      ["new Worker(new URL('./job.js', import.meta.url), yield* input);", "a bundler may need to read"],
      ["require(`./${yield* input}.js`);", "a bundler may need to read"],
      ["delete o?.[yield* input];", "delete"],
      ["<li key={id}>{yield* input}</li>;", "a key"],
      ["switch (1) { case yield* a: let a; }", "its switch declares"],
    ].map(([statements = "", reason = ""]) => [`Result.gen(function* () { ${statements} })`, reason]),
  ])("%s", (call, reason) => {
    const source = `${IMPORTS}\n${call}`;
    const { code, skipped } = compile(source);
    expect(code).toBe(source);
    expect(skipped).toEqual([
      {
        file: "module.js",
        line: 2,
        column: call.search(/Result|Option/) + 1,
        reason: expect.stringContaining(reason) as unknown,
      },
    ]);
  });
});

describe("the body of a Task or Stream block", () => {
  /** The name of the body, as the library would see it. */
  function nameIn(statements: string) {
    const { code } = compile(`${IMPORTS} ${statements.replace("BODY", "function* () {}")}`);
    const stubs = `const seen = { timeout: () => seen, run: () => seen };
      const note = (...args) => ((module.exports = args.at(-1).name), seen);
      const require = () => ({ Task: { gen: note, fn: note, resource: note }, Stream: { gen: note } });`;
    return load(`{ ${stubs} ${code} }`);
  }

  it.each([
    ["const load = Task.fn(BODY);", "load"],
    ["const load = Task.gen(BODY).timeout(5);", "load"],
    ["const open = Task.resource(BODY);", "open"],
    ["const rows = Stream.gen({}, BODY);", "rows"],
    ['({ "a key": Task.fn(BODY) });', "a key"],
    ["({ delete: Task.fn(BODY) });", "delete"],
    ["new (class { #load = Task.fn(BODY) })();", "#load"],
    ["({}).load = Task.fn(BODY);", "load"],
    ["const load = () => Task.gen(BODY); load();", "load"],
    ["new (class { load() { return Task.gen(this, BODY); } })().load();", "load"],
    ["const load = Task.fn(function* own() {});", "own"],
    ["const outcome = Task.gen(BODY).run();", ""],
    ["const list = [Task.gen(BODY)];", ""],
  ])("in %s is named %j", (statements, name) => {
    expect(nameIn(statements)).toBe(name);
  });

  it.each([
    ["const open = Task.resource(BODY); module.exports = open().run();", /at (\w+\.)?open /],
    [
      "class Shop { sell() { return Task.gen(this, BODY); } } module.exports = new Shop().sell().run();",
      /at Shop\.sell /,
    ],
  ])("in %s shows in a stack", async (statements, frame) => {
    const body = 'function* () { return ok(new Error().stack.split("\\n")[1]); }';
    const outcome = await load(compile(`${IMPORTS} ${statements.replace("BODY", body)}`).code);
    expect(outcome).toMatchObject({ value: expect.stringMatching(frame) as unknown });
  });

  it("shows in a dump, also as the body of a Stream", async () => {
    const source = `const { dump, Stream, Task } = require("tworail");
      const rows = Stream.gen(function* () { yield* Task.never(); });
      const sync = Task.fn(function* () { yield* rows.toArray(); });
      module.exports = dump(sync().start());`;
    expect(await load(compile(source).code)).toMatch(/at (\w+\.)?sync [^]*at (\w+\.)?rows /);
  });

  it("can still call the variable that it is named after", async () => {
    const source = `${IMPORTS}
      const depth = Task.fn(function* (n) { return ok(n === 0 ? 0 : 1 + (yield* depth(n - 1))); });
      module.exports = depth(3).run();`;
    expect(await load(compile(source).code)).toStrictEqual(ok(3));
  });
});
