// What the random bodies do not reach: the code around a block, and rare forms inside it.
import { SourceMap, type SourceMapPayload } from "node:module";
import { err, ok } from "tworail";
import { describe, expect, it } from "vitest";
import { compile, IMPORTS, load } from "./support/compile.ts";

describe("compiled and uncompiled alike", () => {
  it.each<[string, string, unknown]>([
    [
      "fn gives an anonymous, ordinary function with no declared parameters",
      `const f = Result.fn(function* (a, b) {}), g = Result.fn(async function* (a, b) {});
       return [f, g].map((each) => [each.name, each.length, each.constructor.name]);`,
      [
        ["", 0, "Function"],
        ["", 0, "Function"],
      ],
    ],
    [
      "a block may start a statement after a line with no semicolon",
      `let seen = 1
       Result.gen(function* () { seen = yield* ok(2) })
       return seen`,
      2,
    ],
    [
      "each block that returns nothing gives an Ok of its own",
      "const f = Result.fn(function* () {}); return [f(), f() === f()];",
      [ok(), false],
    ],
    [
      "the module may use the compiler's names and hide globals",
      `const $tw1 = 1, $tw_1 = 2, Reflect = 3, Object = 4, undefined = 5;
       return Result.fn(function* () { return ok([$tw1].concat($tw_1, yield* ok(null) ?? 0)); })();`,
      ok([1, 2, null]),
    ],
    [
      "a body's own strict mode holds",
      'return (() => Result.gen(function* () { "use strict"\n return ok((function () { return this; })()); }))();',
      ok(undefined),
    ],
    [
      "a body's variables and arguments stay apart from those of the function around it",
      `const f = (a) => Result.gen(function* () { const a = yield* ok(1); return ok(a); });
       const g = (a) => Result.gen(function* () { var a; return ok(a); });
       function h() { return Result.gen(function* () { return ok(arguments.length); }); }
       function i() { out: return Result.gen(function* () { out: for (;;) break out; }); }
       return [f(9), g(9), h(9), i()];`,
      [ok(1), ok(undefined), ok(0), ok()],
    ],
    [
      "a body gets the this of the function around it only by asking",
      `"use strict";
       function f() { return Result.gen(function* () { return ok((() => this)()); }); }
       function g() { return Result.gen(this, function* () { return ok(this); }); }
       return [f.call(1), g.call(1)];`,
      [ok(undefined), ok(1)],
    ],
    [
      "a body's functions are hoisted, also with cleanup",
      "return Result.gen(function* () { try { return ok(yield* later()); } finally {} function later() { return ok(1); } });",
      ok(1),
    ],
    [
      "a loop's variable hides an outer one in its head",
      `const list = [1];
       return Result.gen(function* () {
         try { for (const list of yield* ok(list)); } catch (cause) { return err(cause.name); }
       });`,
      err("ReferenceError"),
    ],
    [
      "a shorthand __proto__ stays a key, and a private method keeps its this",
      `const __proto__ = 1;
       return new (class {
         #keys(object) { return [this.constructor.name, ...globalThis.Object.keys(object)]; }
         run = Result.fn(function* () { return ok(this.#keys({ __proto__, b: yield* ok(#keys in this) })); });
       })().run();`,
      ok(["", "__proto__", "b"]),
    ],
    [
      "a tag gets the same strings at each call",
      "const f = Result.fn(function* () { return ok(((strings) => strings)`a${yield* ok(1)}`); }); return f().value === f().value;",
      true,
    ],
    [
      "an async body throws at once for an argument that it cannot take apart",
      "try { Result.fn(async function* ({ a }) {})(); } catch (cause) { return cause.name; }",
      "TypeError",
    ],
  ])("%s", (_name, statements, expected) => {
    const source = `${IMPORTS} module.exports = (() => { ${statements} })();`;
    const { code, skipped } = compile(source);
    expect(skipped).toEqual([]);
    expect(code).not.toBe(source);
    expect([load(source), load(code)]).toStrictEqual([expected, expected]);
  });
});

describe("the output", () => {
  const SOURCE = `\uFEFF"use client";
/** @jsx h */
import { Result, ok } from "tworail";
const text = "é 😀"; const f = Result.fn(function* (
  first,
): Generator<
  never
> {
  const total = sum(
    one,
    yield* two(),
    three && (yield* four()),
  );
  do {
    five();
  } while (yield* six());
  return ok(total);
});
seven();`.replaceAll("\n", "\r\n");
  const { code, map } = compile(SOURCE, "module.ts");
  const placeIn = (text: string, word: string) => {
    const lines = text.slice(0, text.indexOf(word)).split("\n");
    return [lines.length - 1, lines.at(-1)?.length ?? 0] as const;
  };

  it.each(["first", "sum", "one,", "two()", "three", "four", "five", "six", "seven"])(
    "maps %s to its place",
    (word) => {
      const entry = new SourceMap(map as SourceMapPayload).findEntry(
        ...placeIn(code, word.replace(",", ")")),
      );
      const [originalLine, originalColumn] = placeIn(SOURCE, word);
      expect(entry).toMatchObject({ originalLine, originalColumn });
    },
  );

  it("keeps the lines after a rewritten statement, even without the map", () => {
    for (const word of ["ok(total)", "seven"]) expect(placeIn(code, word)[0]).toBe(placeIn(SOURCE, word)[0]);
  });

  it("keeps directives and pragmas first", () => {
    expect(code).toMatch(/^\uFEFF"use client";\s+\/\*\* @jsx h \*\//);
  });

  it("keeps a class with its decorators", () => {
    const source =
      '@sealed export class A {}\nimport { Result } from "tworail"; Result.gen(function* () {});';
    expect(compile(source, "module.ts").code).toMatch(/^@sealed export class A \{\}\nvar /);
  });
});
