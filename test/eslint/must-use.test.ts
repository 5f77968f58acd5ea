import { describe, expect, it } from "vitest";
import { versions } from "./project.js";

const inTask = (code: string) => `use(Task.gen(function* () { ${code} }));`;
const inResult = (code: string) => `use(Result.gen(function* () { ${code} }));`;
const inAsyncResult = (code: string) => `use(Result.gen(async function* () { ${code} }));`;
const inOption = (code: string) => `use(Option.gen(function* () { ${code} return some(1); }));`;
const inFunction = (code: string) => `function f() { ${code} }`;
const inAsync = (code: string) => `async function f() { ${code} }`;

describe.each(versions)("must-use on ESLint %s", (_, lint) => {
  it.each([
    ["parse();", "droppedResult: parse()"],
    ["ok(1);", "droppedResult: ok(1)"],
    ['err("Bad");', 'droppedResult: err("Bad")'],
    ["Validation.all([parse()]);", "droppedResult: Validation.all([parse()])"],
    ["parse().map(String);", "droppedResult: parse().map(String)"],
    ["load();", "droppedTask: load()"],
    ["const task = load(); task;", "droppedTask: task"],
    ["save();", "droppedPromise: save()"],
    ["load().run();", "droppedPromise: load().run()"],
    ["Promise.resolve(load());", "droppedPromise: Promise.resolve(load())"],
    ["await save();", "droppedResult: await save()"],
    ["await load().run();", "droppedResult: await load().run()"],
    ["maybe?.parse();", "droppedResult: maybe?.parse()"],
    ["maybe?.save();", "droppedPromise: maybe?.save()"],
    ["await maybe?.save();", "droppedResult: await maybe?.save()"],
    ["flag && parse();", "droppedResult: parse()"],
    ["flag || (flag && load());", "droppedTask: load()"],
    ["parse() && use(1);", "droppedResult: parse()"],
    ["maybe?.parse() ?? use(1);", "droppedResult: maybe?.parse()"],
    ["flag ? use(1) : parse();", "droppedResult: parse()"],
    ["await (flag ? save() : undefined);", "droppedResult: await (flag ? save() : undefined)"],
    ["use((parse(), 1));", "droppedResult: parse()"],
    ["for (; flag; parse());", "droppedResult: parse()"],
    ["maybe?.parse()!;", "droppedResult: maybe?.parse()!"],
    ["parse() satisfies object;", "droppedResult: parse() satisfies object"],
    ["declare const sql: (text: unknown) => Task<1>; sql`x`;", "droppedTask: sql`x`"],
    ["const alias = parse; alias();", "droppedResult: alias()"],
    ["type Mine = Result<1, 2>; declare const f: () => Mine; f();", "droppedResult: f()"],
    ["declare const f: () => Result<1, 2> | string | null; f();", "droppedResult: f()"],
    ["declare const f: () => Readonly<Result<1, 2>> & { id: 1 }; f();", "droppedResult: f()"],
    ["interface Job extends Task<1> {} declare const f: () => Job; f();", "droppedTask: f()"],
    ["declare const f: () => PromiseLike<Result<1, 2> | null>; f();", "droppedPromise: f()"],
    ["function g<R extends Result<1, 2>>(f: () => R) { f(); }", "droppedResult: f()"],
    ["function g<T extends Task<1>, U extends T>(f: () => U | undefined) { f(); }", "droppedTask: f()"],
    ["function g<R extends Result<1, 2>>(f: () => Promise<R>) { f(); }", "droppedPromise: f()"],
    ["function g<P extends Promise<Result<1, 2>>>(f: () => P) { f(); }", "droppedPromise: f()"],
    [
      "async function g<R extends Result<1, 2>>(f: () => Promise<R>) { await f(); }",
      "droppedResult: await f()",
    ],
    [inTask("yield* Task.try(save);"), "droppedResult: yield* Task.try(save)"],
    [inTask("yield* load().map(parse);"), "droppedResult: yield* load().map(parse)"],
    [inTask("yield* Task.ok(load());"), "droppedTask: yield* Task.ok(load())"],
    ["await load();", "awaitedTask: await load()"],
    ["use(await load());", "awaitedTask: await load()"],
    ["use(await (flag ? load() : save()));", "awaitedTask: await (flag ? load() : save())"],
    [inTask("yield load();"), "missingStar: yield load()"],
    [inResult("use(yield parse());"), "missingStar: yield parse()"],
    [inAsyncResult("yield await save();"), "missingStar: yield await save()"],
    [inAsyncResult("yield save();"), "missingStar: yield save()"],
    [inOption("yield find();"), "missingStar: yield find()"],
    ["const { fn: block } = Task; block(function* () { yield load(); });", "missingStar: yield load()"],
    ["function* body() { yield load(); } use(Task.gen(body));", "missingStar: yield load()"],
    ["const body = function* () { yield load(); }; use(Task.fn(body.bind(1)));", "missingStar: yield load()"],
    [`function* help() { yield load(); } ${inTask("yield* help();")}`, "missingStar: yield load()"],
    ["function* help() { yield load(); yield* parse(); }", "missingStar: yield load()"],
    ["function* help(): Generator { const n = yield load(); }", "missingStar: yield load()"],
  ])("flags %s", (code, problem) => {
    expect(lint(code).problems).toEqual([problem]);
  });

  it("flags both branches of a conditional", () => {
    expect(lint("flag ? parse() : load();").problems).toEqual([
      "droppedResult: parse()",
      "droppedTask: load()",
    ]);
  });

  it.each(["cjs.cts", "script.mjs"])("knows our types in %s", (file) => {
    const prelude = 'import * as rails from "rails";\n';
    expect(lint("rails.ok(1); rails.Task.ok(1);", { file, prelude }).problems).toEqual([
      "droppedResult: rails.ok(1)",
      "droppedTask: rails.Task.ok(1)",
    ]);
  });

  it.each([
    "const kept = parse(); let later; later = load(); later ??= load();",
    "let kept; flag && (kept = parse()); (kept = parse())!;",
    "use(parse()); use([load(), { saved: save() }]); use(flag && parse());",
    "function f() { return parse(); } const g = () => load();",
    "void parse(); void save(); void (await save()); void (flag && load());",
    "function f() { const r = parse(); if (r.isErr()) return r; use(r.value); }",
    "const r = maybe?.parse(); r && use(r); r?.ok && use(r.value);",
    "declare const box: { r?: Result<1, 2> } | undefined; box?.r && use(box.r);",
    "parse().unwrap(); parse().match({ ok: use, err: use }); (await save()).orThrow();",
    "if (parse()) use(1); parse() ? use(1) : use(2); for (; parse(); );",
    "load().start(); find(); Promise.resolve(find()); await Promise.resolve(1);",
    inTask("yield* load(); yield* parse(); const r = yield* load().result(); return r;"),
    inTask("yield* load().result(); flag && (yield* load().timeout(1).result());"),
    "function* results() { yield parse(); } use(Result.all(results()));",
    "async function* tasks() { yield load(); yield* [load()]; yield; }",
    "function* again(): Generator { yield parse(); yield* again(); }",
    inTask("use(Task.all((function* () { yield load(); })()));"),
    "declare function gen(body: unknown): number; gen(function* () { yield parse(); });",
    "function* numbers(): Generator { use(yield 1); }",
    "declare const f: () => any; f(); await f(); declare const g: () => unknown; g();",
    "declare const f: () => never; function g<T>(h: () => T) { h(); f(); }",
  ])("accepts %s", (code) => {
    expect(lint(code).problems).toEqual([]);
  });

  it.each([
    "declare const f: () => { ok: true; value: 1 } | { ok: false; error: 2 }; f();",
    'import { ok } from "rails"; ok(1).toJSON();',
    'import { ok, okAsync } from "neverthrow"; ok(1); okAsync(1); await okAsync(1);',
    "class Result { ok = true; isOk() {} tapErrIf() {} } new Result();",
    "class Task { run() {} abandonable() {} } new Task(); await new Task();",
    "interface ResultMethods { isOk(): boolean } declare const f: () => ResultMethods; f();",
  ])("ignores the look-alike in %s", (code) => {
    expect(lint(code, { prelude: "export {};" }).problems).toEqual([]);
  });

  it.each([
    [inTask, "load();", ["yield* load();"]],
    [inTask, "parse();", ["yield* parse();", "void parse();"]],
    [inTask, "flag && load();", ["flag && (yield* load());"]],
    [inTask, "flag && (load());", ["flag && (yield* load());"]],
    [inTask, "flag ? load() : use(1);", ["flag ? yield* load() : use(1);"]],
    [inTask, "use(1)\nload() && use(2)", ["use(1)\n;(yield* load()) && use(2)"]],
    [inTask, "if (flag) load() && use(2)", ["if (flag) (yield* load()) && use(2)"]],
    [inTask, "maybe?.load();", []],
    [inTask, "save();", ["void save();"]],
    [inTask, "yield* Task.try(save);", ["yield* yield* Task.try(save);", "void (yield* Task.try(save));"]],
    [inTask, "yield /* why */ load();", ["yield* /* why */ load();"]],
    [inTask, "use(() => { load(); });", ["use(() => { load().run(); });"]],
    [inResult, "load();", ["load().run();"]],
    [inOption, "parse();", ["void parse();"]],
    [inAsyncResult, "save();", ["yield* await save();", "void save();"]],
    [inAsyncResult, "await save();", ["yield* await save();", "void await save();"]],
    [inAsyncResult, "yield save();", ["yield* await save();"]],
    [inAsyncResult, "yield (flag ? save() : save());", ["yield* await (flag ? save() : save());"]],
    [inFunction, "load();", ["load().run();"]],
    [inFunction, "maybe?.load();", ["maybe?.load()?.run();"]],
    [inFunction, "use(1)\nload() as Task<1>", ["use(1)\n;(load() as Task<1>).run()"]],
    [inFunction, "const o = {}\nload()!", ["const o = {}\n;(load()!).run()"]],
    [inFunction, "parse() as Result<1, 2>;", ["void (parse() as Result<1, 2>);"]],
    [inAsync, "flag && load();", ["flag && await load().run();"]],
    [inAsync, "use(await load());", ["use(await load().run());"]],
    [inAsync, "use(await (flag ? load() : load()));", ["use(await (flag ? load() : load()).run());"]],
    [inAsync, "use(await (flag ? load() : save()));", []],
    [inAsync, "class C { static { load(); } }", ["class C { static { load().run(); } }"]],
  ])("suggests working code for case %#", (wrap, code, suggestions) => {
    const report = lint(wrap(code));
    expect(report.problems).toHaveLength(1);
    expect(report.suggestions()).toEqual(suggestions.map(wrap));
  });
});
