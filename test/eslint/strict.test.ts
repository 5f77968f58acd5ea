import { describe, expect, it } from "vitest";
import { PRELUDE, versions } from "./project.js";

const prelude = `${PRELUDE}import type { Stream } from "rails";
import { type Multi, multi } from "rails/db";
import { initTRPC } from "@trpc/server";
const { procedure } = initTRPC.create();
declare const ids: number[];
declare function send(id: number): Task<void, "Offline">;
declare function check(id: number): Result<boolean, "Bad">;
declare function allowed(): Task<boolean, "Offline">;
declare const steps: Multi<string, { a: 1 }>;
declare const rows: Stream<number>;
`;

const inTask = (code: string) => `use(Task.gen(function* () { ${code} }));`;

/** A mistake, its one report, and the code that each suggestion puts in the place of the «marked» part. */
type Mistake = [code: string, messageId: string, ...suggested: string[]];

const mistakes: Record<string, Mistake[]> = {
  "a Task given to a function that awaits items": [
    ["await Promise.all([«load()», 1]);", "taskInPromise", "load().run()"],
    ["use(Promise.race([flag ? «load()» : 1]));", "taskInPromise", "load().run()"],
    ["use(Promise.any([«maybe?.load()»]));", "taskInPromise", "maybe?.load()?.run()"],
    ["use(Promise.all([«steps»]));", "taskInPromise", "steps.commit().run()"],
    [
      "await Promise.allSettled(«ids.map(send)»);",
      "taskInPromise",
      "ids.map(send).map((task) => task.run())",
    ],
    ["use(Promise.all([...«ids.map(send)»]));", "taskInPromise", "ids.map(send).map((task) => task.run())"],
    [
      "use(Array.fromAsync(«new Set([load()])»));",
      "taskInPromise",
      "Array.from(new Set([load()]), (task) => task.run())",
    ],
  ],
  "ok as a callback that loses the value's type": [
    ["use(Promise.resolve(1).then(«ok»));", "bareOk", "(value) => ok(value)"],
    ["use(ids.map(«ok»));", "bareOk", "(value) => ok(value)"],
    ["use(ids.map(«Task.ok»));", "bareOk", "(value) => Task.ok(value)"],
    ["use(parse().orElse(«ok»));", "bareOk", "(value) => ok(value)"],
    ["use(Task.traverse(ids, «ok»));", "bareOk", "(value) => ok(value)"],
    ["const good = ok; use(load().andThen(«good»));", "bareOk", "(value) => good(value)"],
  ],
  "a Result returned from a tRPC procedure": [
    ["use(procedure.query(() => «parse()»));", "trpcResult", "parse().toJSON()"],
    [
      "use(procedure.query(async () => { return «await save()»; }));",
      "trpcResult",
      "(await save()).toJSON()",
    ],
    ["use(procedure.query(() => (flag ? «ok(1)» : null)));", "trpcResult", "ok(1).toJSON()"],
    [
      "use(procedure.input(String).mutation(() => «load().run()»));",
      "trpcResult",
      "load().run().then((result) => result.toJSON())",
    ],
    ["use(procedure.query(() => «maybe?.parse()»));", "trpcResult"],
    ["use(procedure.query(() => ({ id: 1, n: «parse()» })));", "trpcResult", "parse().toJSON()"],
    ["const n = parse(); use(procedure.query(() => ({ «n» })));", "trpcResult", "n: n.toJSON()"],
    ["const page = { n: parse() }; use(procedure.query(async () => «page»));", "trpcResult"],
    ["use(procedure.query(«parse»));", "trpcResult", "() => parse().toJSON()"],
    [
      "const put = (_: object) => save(); use(procedure.mutation(«put»));",
      "trpcResult",
      "async (options) => (await put(options)).toJSON()",
    ],
    ["use(procedure.query(«Result.fn(function* () { return parse(); })»));", "trpcResult"],
  ],
  "a Task that becomes the value of a promise": [
    ["async function f() { return «load()»; }", "asyncReturn", "load().run()"],
    ["const f = async () => (flag ? «load()» : undefined);", "asyncReturn", "load().run()"],
    ["use(ids.map(async (id) => «send(id)»));", "asyncReturn", "send(id).run()"],
    ["use(Task.try(async () => «load()»));", "asyncReturn", "load().run()"],
    ["class C { async f() { return «steps»; } }", "asyncReturn", "steps.commit().run()"],
    ["use(Promise.resolve(1).then((id) => «send(id)»));", "asyncReturn", "send(id).run()"],
    ["use(Promise.resolve(1).then(«send»));", "asyncReturn", "(id) => send(id).run()"],
  ],
  "a Task returned to a caller that ignores it": [
    ["ids.forEach((id) => «send(id)»);", "ignoredReturn", "send(id).run()"],
    ["ids.forEach(async function (id) { return «send(id)»; });", "ignoredReturn", "send(id).run()"],
    ["ids.forEach(«send»);", "ignoredReturn", "(id) => send(id).run()"],
    ["setTimeout(() => flag && «load()», 5);", "ignoredReturn", "load().run()"],
    ["setInterval(«load», 5);", "ignoredReturn", "() => load().run()"],
    ['addEventListener("click", () => «load()»);', "ignoredReturn", "load().run()"],
    ["document.body.onclick = «load»;", "ignoredReturn", "() => load().run()"],
    ["use(<button onClick={() => «load()»} />);", "ignoredReturn", "load().run()"],
    ["use(<button onClick={«load»} />);", "ignoredReturn", "() => load().run()"],
    [
      "declare const B: (p: { onTap(): unknown }) => null; use(<B onTap={() => «load()»} />);",
      "ignoredReturn",
      "load().run()",
    ],
    ["const o: { done?: () => void } = { done: () => «rows» };", "ignoredReturn", "rows.toArray().run()"],
    ["use(parse().tap((id) => «send(id)»));", "ignoredReturn", "send(id).run()"],
    [
      "declare const id: (id: number) => Task<1>; ids.forEach(«id»);",
      "ignoredReturn",
      "(arg0) => id(arg0).run()",
    ],
  ],
  "void on work that has not run": [
    ["void «load()»;", "voided", "load().run()"],
    ["void (flag && «load()»);", "voided", "load().run()"],
    ["void «steps»;", "voided", "steps.commit().run()"],
    [inTask("void «load()»;"), "voided", "(yield* load())"],
    ["void «ids.map(send)»;", "droppedTasks", "Task.all(ids.map(send)).run()"],
  ],
  "a callback whose Task is only wrapped": [
    ["use(load().«map»((id) => send(id)));", "nestedTask", "andThen"],
    ["use(load().«map»(send));", "nestedTask", "andThen"],
    ["use(load().«mapErr»(() => send(1)));", "nestedTask", "orElse"],
    ["use(Task.«try»(() => load()));", "nestedTask", "from"],
    ["use(rows.«map»(send));", "nestedTask", "traverse"],
    ["use(«parse().map(send)»);", "nestedTask", "Task.from(parse()).andThen(send)"],
    ["use(«find().map(send)»);", "nestedTask", "find().mapOr(Task.ok(), send)"],
  ],
  "a dropped array": [
    ["«ids.map(send)»;", "droppedTasks", "Task.all(ids.map(send)).run()"],
    ["async function f() { «[load(), load()]»; }", "droppedTasks", "await Task.all([load(), load()]).run()"],
    [inTask("«ids.map(send)»;"), "droppedTasks", "yield* Task.all(ids.map(send))"],
    ["«ids.map(check)»;", "droppedResults", "void ids.map(check)"],
    ["«ids.map(save)»;", "droppedResults", "void ids.map(save)"],
    ["«await Promise.all([save()])»;", "droppedResults", "void await Promise.all([save()])"],
  ],
  "a condition that is always true": [
    ["if («parse()») use(1);", "condition", "parse().isOk()"],
    ["while (flag && «check(1)») use(1);", "condition", "check(1).unwrapOr(false)"],
    ["use(«find()» ? 1 : 2);", "condition", "find().isSome()"],
    ["use(«parse()» && 1);", "condition", "parse().isOk()"],
    ["if («parse()» || flag) use(1);", "condition", "parse().isOk()"],
    ["if ((flag && «parse()») || ids.length) use(1);", "condition", "parse().isOk()"],
    ["use(«parse() || 0»);", "condition", "parse().unwrapOr(0)"],
    ["use(Boolean(«await save()»));", "condition", "(await save()).isOk()"],
    ["if («await save()») use(1);", "condition", "(await save()).isOk()"],
    ["if (!«(await allowed().run())») use(1);", "condition", "(await allowed().run()).unwrapOr(false)"],
    ["if («allowed()») use(1);", "condition", "(await allowed().run()).unwrapOr(false)"],
    ["function f() { if («allowed()») use(1); }", "condition"],
    [inTask("if («allowed()») use(1);"), "condition", "(yield* allowed())"],
    [inTask("if (!«send(1)») use(1);"), "condition", "(yield* send(1).result()).isOk()"],
    ["use(ids.filter((id) => «check(id)»));", "condition", "check(id).unwrapOr(false)"],
    ["use(ids.every(«check»));", "condition", "(item) => check(item).unwrapOr(false)"],
    ["use(ids.some(«send»));", "condition"],
  ],
  "a multi or a Stream that never becomes a Task": [
    ['«steps.step("b", load)»;', "droppedMulti", 'steps.step("b", load).commit().run()'],
    ["await «steps»;", "droppedMulti", "steps.commit().run()"],
    [
      "declare const db: { transaction<T>(f: (tx: 1) => Promise<T>): Promise<T> }; use(await «multi(db)»);",
      "droppedMulti",
      "multi(db).commit().run()",
    ],
    [inTask("«steps»;"), "droppedMulti", "yield* steps.commit()"],
    ["«rows.traverse(send)»;", "droppedStream", "rows.traverse(send).toArray().run()"],
    ["use(await «rows»);", "droppedStream", "rows.toArray().run()"],
    [inTask("«rows»;"), "droppedStream", "yield* rows.toArray()"],
  ],
  "a dropped fork that can fail": [
    [
      inTask("«yield* load().fork()»;"),
      "droppedFork",
      "yield* load().orThrow().fork()",
      "void (yield* load().fork())",
    ],
    [inTask("«yield* Task.all([load().fork()])»;"), "droppedFork", "void (yield* Task.all([load().fork()]))"],
  ],
};

const correct = [
  "use(await Promise.all([load().run(), save()])); use(Array.fromAsync([load()], (task) => task.run()));",
  "use(Task.all([load()])); use(Task.race(ids.map(send))); await Promise.allSettled([save()]);",
  "async function f(): Promise<Task<number, string>> { return load(); }",
  "const f: () => Promise<Task<number, string>> = async () => load();",
  "async function open() { return rows; } async function f() { return load().run(); } const g = () => load();",
  "use(load().tap(async () => Task.sleep(1)).finally(() => Task.sleep(1)).onCancel(Task.yieldNow));",
  "use(Task.defer(async () => Task.sleep(1))); use(Task.use(load(), async () => Task.sleep(1)));",
  "use(Task.forEach(ids, send)); use(Task.from(() => load())); use(load().andThen(send).orElse(load));",
  "use(Task.gen(function* () { return load(); })); use(() => load()); use(load);",
  "declare function mock(f: () => any): void; mock(() => load()); mock(load);",
  "declare function memo<F extends Function>(f: F): F; use(memo(() => load()));",
  "let kept; ids.forEach((id) => (kept = send(id))); void (kept = load()); kept = ids.map(send); kept = rows;",
  "use(<button onClick={() => load().start()} />); setTimeout(() => void load().run());",
  "void parse(); void save(); void ids.map(check);",
  "use(load().map(send).flatten()); use(find().map(send).unwrapOr(Task.ok())); use(load().map(check));",
  "const tasks = ids.map(send); tasks.reverse(); tasks.splice(0, 1); tasks.push(send(1)); ids.map(String);",
  "const r = maybe?.parse(); if (r) use(r); if (!maybe?.load()) use(1); use(r ?? parse()); use(r || parse());",
  "use((flag && parse()) || ok(0));",
  "use(ids.map(err)); use(ids.map(some)); use(ids.map(ok<number>)); use(([] as unknown[]).map(ok)); use(ok);",
  "declare function each(f: (id: number) => Result<number, never>): void; each(ok);",
  "use(procedure.query(() => parse().toJSON())); use(procedure.query(() => ({ result: parse().toJSON(), option: find() })));",
  "use(procedure.query(find)); use(procedure.query(() => ids.map((id) => check(id)).length));",
  "declare const db: { query(f: () => unknown): void }; db.query(parse); db.query(() => parse());",
  "declare const cache: Record<string, Task<1>>; if (!cache['a']) use(1);",
  "if (parse().ok || parse().isErr()) use(flag ? parse() : load()); use(flag && load());",
  "use([maybe?.parse()].filter((r) => r)); use([parse()].filter((r) => r.ok)); use(ids.map((id) => check(id)));",
  "use(await steps.commit().run()); use(rows.map(String));",
  inTask("yield* Task.sleep(1).fork(); yield* load().orThrow().fork(); yield* load().result().fork();"),
  inTask("const child = yield* load().fork(); yield* child.join(); void (yield* load().fork());"),
  inTask("yield* load().result(); yield* Task.allSettled([load()]);"),
  "{ class Stream { toReadableStream() {} } new Stream(); class Multi { commit() {} } new Multi(); }",
  "declare const pool: { map(f: () => Task<number, string>): Task<1>; try: typeof pool.map }; use(pool.map(load)); use(pool.try(load));",
];

const fill = (code: string, text?: string) => code.replace(/«(.*)»/, (_, marked: string) => text ?? marked);

const [[, lintOn9], [, lint]] = versions;
const options = { file: "view.tsx", prelude, strict: true };

describe("configs.strict", () => {
  describe.each(Object.entries(mistakes))("flags %s", (_, cases) => {
    it.each(cases)("in %s", (code, messageId, ...suggested) => {
      const report = lint(fill(code), options);
      expect(report.messages.map((message) => message.messageId)).toEqual([messageId]);
      expect(report.suggestions()).toEqual(suggested.map((text) => fill(code, text)));
    });
  });

  it.each(correct)("accepts %s", (code) => {
    expect(lint(code, options).problems).toEqual([]);
  });

  it("reports once what configs.recommended does", () => {
    const code = `load(); parse() && use(1); async function f() { return await load(); }`;
    expect(lint(code, options).problems).toEqual([
      "droppedTask: load()",
      "droppedResult: parse()",
      "awaitedTask: await load()",
    ]);
  });

  it("imports Task for a suggestion that needs it, and makes none where Task is only a type", () => {
    const suggestionsAfter = (imports: string) => {
      const code = `${imports}\ndeclare const tasks: import("rails").Task<1>[]; tasks;`;
      return lint(code, { ...options, prelude: "" }).suggestions();
    };
    expect(suggestionsAfter('import "rails";')).toEqual([
      expect.stringMatching(/import \{ Task \} from "tworail";\n.*Task\.all\(tasks\)\.run\(\)/),
    ]);
    expect(suggestionsAfter('import type { Task } from "rails";')).toEqual([]);
  });
});

describe("all the mistakes together", () => {
  const all = Object.values(mistakes).flat();
  // A block hides each case's declarations from the others.
  const code = all
    .map(([mistake]) => (mistake.startsWith("declare") ? fill(mistake) : `{ ${fill(mistake)} }`))
    .join("\n");

  it("are found on ESLint 9 too", () => {
    const { messages } = lintOn9(code, options);
    expect(messages.map(({ messageId }) => messageId)).toEqual(all.map(([, messageId]) => messageId));
  });

  it("pass configs.recommended", () => {
    expect(lint(code, { ...options, strict: false }).problems).toEqual([]);
  });
});
