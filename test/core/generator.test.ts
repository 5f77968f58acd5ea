import { runInNewContext, runInThisContext } from "node:vm";
import { transformSync } from "esbuild";
import { none, ok, Option, Result, some } from "tworail";
import ts from "typescript";
import { describe, expect, it, vi } from "vitest";
import { bad, two } from "../result/fixtures.js";

type Body = (input: Result<number, string>) => Generator<typeof bad & { ok: false }, Result<number, never>>;

const freshBody = (): Body =>
  function* (input) {
    return ok((yield* input) + 1);
  };

/** A body that keeps coming back is sooner or later marked as ready. */
function useOften(body: Body) {
  for (let use = 0; use < 100; use++) expect(Result.fn(body)(two)).toStrictEqual(ok(3));
  return body;
}

describe("a block's body", () => {
  it.each<[string, (body: Body) => Body]>([
    ["frozen", (body) => Object.freeze(body)],
    ["sealed", (body) => Object.seal(body)],
    ["bound", (body) => body.bind(undefined)],
    ["wrapped in an arrow", (body) => (input) => body(input)],
    ["wrapped in a proxy", (body) => new Proxy(body, {})],
    ["wrapped in a spy", (body) => vi.fn(body)],
    ["frozen after its first use", (body) => (Result.fn(body), Object.freeze(body))],
    ["frozen after many uses", (body) => Object.freeze(useOften(body))],
    [
      "wrapped by a function that copies its keys",
      (body) => Object.assign((input: typeof two) => body(input), useOften(body)),
    ],
  ])("may be %s", (_name, change) => {
    const next = Result.fn(change(freshBody()));
    expect([next(two), next(bad), next(two)]).toStrictEqual([ok(3), bad, ok(3)]);
  });

  it("may be reused, by blocks and as an ordinary generator", () => {
    const body = function* () {
      return ok(yield* two);
    };
    expect([Result.gen(body), Result.gen(body), Result.fn(body)()]).toStrictEqual([two, two, two]);
    expect(body().next()).toEqual({ done: true, value: two });
  });

  it("may come from another realm", () => {
    const body = runInNewContext("(function* (input) { return ok((yield* input) + 1); })", { ok }) as Body;
    expect([Result.fn(body)(two), Result.fn(body)(bad)]).toStrictEqual([ok(3), bad]);
  });
});

const byTypeScript = (target: string) => (source: string) => {
  // TypeScript 6 deprecates ES5, but code that was compiled for it is still in use.
  const settings = { target, downlevelIteration: true, ignoreDeprecations: "6.0" };
  return ts.transpile(source, ts.convertCompilerOptionsFromJson(settings, ".").options);
};

describe.each([
  ["TypeScript for ES5", byTypeScript("es5")],
  ["TypeScript for ES2017", byTypeScript("es2017")],
  ["esbuild for ES2016", (source: string) => transformSync(source, { target: "es2016" }).code],
])("a body down-levelled by %s", (_name, compile) => {
  function build(keyword: string, block: (body: never) => unknown) {
    const log: string[] = [];
    const code = compile(`
      var body = ${keyword} (input, wrap) {
        using held = { [Symbol.dispose]() { log.push("disposed"); } };
        try { return wrap((yield* input) + 1); } finally { log.push(yield* wrap("finally")); }
      };`);
    const load = runInThisContext(`(function (log) { ${code}; return body; })`) as (log: string[]) => never;
    return { log, next: block(load(log)) as (input: unknown, wrap: unknown) => unknown };
  }

  it.each(["function*", "async function*"])("unwraps, leaves and cleans up as a %s", async (keyword) => {
    const { log, next } = build(keyword, Result.fn);
    expect([await next(two, ok), await next(bad, ok)]).toStrictEqual([ok(3), bad]);
    expect(log).toEqual(["finally", "disposed", "finally", "disposed"]);
  });

  it("does the same in an Option block", () => {
    const { log, next } = build("function*", Option.fn);
    expect([next(some(2), some), next(none(), some)]).toStrictEqual([some(3), none()]);
    expect(log).toEqual(["finally", "disposed", "finally", "disposed"]);
  });
});
