/** Programs that together use all of neverthrow 8's API. */
export const API = {
  "keeps a Result's methods": `
    const half = (n: number): Result<number, string> => (n % 2 ? err("odd") : ok(n / 2));
    for (const result of [half(4), half(2), half(3)]) {
      show(result.map((n) => n + 1).mapErr((e) => e.length));
      show(result.andThen(half).orElse((e) => ok(e)));
      show(result.andThrough(half).andTee(log).orTee(log));
      log(result.unwrapOr(0), result.match((n) => n, (e) => e), result.match<unknown>(n => n, e => e));
      log(result.isOk() ? result._unsafeUnwrap({ withStackTrace: true }) : result._unsafeUnwrapErr());
      show(await result.asyncAndThen((n) => work("n" + n)));
      show(await result.asyncMap(async (n) => n * 10));
      if (result.isOk()) show(await result.asyncAndThrough(() => work("bad")));
    }`,
  "keeps a ResultAsync's methods": `
    for (const name of ["a", "bad"]) {
      const result = "outer";
      show(await work(name).andThen((value) => ok(value + 1)).orElse(() => work("b")));
      show(await work(name).andThrough(() => work("bad2")).orTee(log));
      log(await work(name).unwrapOr("none"), await work(name).match((value) => value, () => result));
      log(await work(name).match(async (value) => value, () => work("c").unwrapOr("")));
      const later = () => work(name).match(() => result, () => result);
      log(await later(), await work(name).then((settled) => settled.isOk()));
    }`,
  "returns the last operand of a comma": `
    show(await work("a").map(async (name) => { return log(name), 1; }));
    show(await work("bad").mapErr(async (name) => { return log(name), 2; }));
    show(await ok("b").asyncMap((name) => { return log(name), Promise.resolve(3); }));
    show(await work("c").andThen((name) => { return log(name), work("d"); }));
    const later = async () => { return log("later"), work("e"); };
    show(await later());`,
  "evaluates the fallback of unwrapOr before the work ends": `
    let calls = 0;
    const fallback = () => { log("fallback"); return calls++; };
    log(await work("bad").unwrapOr(fallback()));
    const later = work("bad").unwrapOr(calls);
    calls = 100;
    log(await later);
    const returned = async () => work("a").match((name) => name, () => calls);
    log(await returned());`,
  "keeps constructors, type arguments and empty payloads": `
    const good: Ok<number, never> = ok<number, never>(1);
    const bad: Err<never, string> = err<never, string>("e");
    [good, bad, new Ok(2), new Err("f"), ok(), err()].forEach(show);
    show(ok<number, string>(1).mapErr((e) => e.length));
    show(await okAsync());
    show(await errAsync());
    show(await errAsync<number, string>("g").map((n) => n.toFixed()));
    show(await new ResultAsync(Promise.resolve(ok(3))));
    for (const value of [good, bad, okAsync(1), 1] as const) {
      log(value instanceof Ok, !(value instanceof Err), value instanceof ResultAsync);
    }`,
  "keeps assertions about neverthrow's classes": `
    const expect = (actual: unknown) => ({
      toBe: (expected: unknown) => log(actual === expected),
      toBeInstanceOf: (kind: Function) => log(actual instanceof kind),
    });
    const job = work("a");
    expect(job).toBeInstanceOf(ResultAsync);
    expect(await job).toBeInstanceOf(Ok);
    expect(await job).toBeInstanceOf(Err);`,
  "keeps ok and err as callbacks, and their types": `
    log((await Promise.resolve(1).then(ok))._unsafeUnwrap().toFixed());
    [1, 2].map(err).forEach(show);
    show(await work("a").andThen(okAsync).andThen(errAsync));
    const succeed = okAsync;
    show(await succeed(1));`,
  "keeps the types that await a ResultAsync": `
    const outcome: Awaited<ReturnType<typeof work>> = await work("a");
    const spelt: Awaited<ResultAsync<string, string>> = outcome;
    const inline: import("neverthrow").ResultAsync<string, string> = work("b");
    show(spelt);
    show(await inline);`,
  "keeps the literal types that neverthrow inferred": `
    type Shape = { kind: "dot" } | { kind: "line"; length: number };
    function shape(): ResultAsync<Shape, string> {
      return work("a").andThen((name) => {
        if (name === "") return okAsync({ kind: "dot" });
        return okAsync({ kind: "line", length: 1 });
      });
    }
    show(await shape());`,
  "awaits what the callbacks of map and mapErr return": `
    const twice = async (name: string) => name + name;
    const loose = (name: string): any => twice(name);
    show(await work("a").map(async (name) => name.length));
    show(await work("a").map((name) => twice(name)).map(twice).map((name) => loose(name)));
    show(await work("a").map(async (name) => { if (name) return twice(name); return "none"; }));
    show(await work("a").map(async () => { await sleep(1); log("waited"); }));
    show(await work("bad").mapErr(async (e) => ({ e })).mapErr(({ e }) => twice(e)));
    show(await work("a").map(() => work("inner")).map(() => "done"));`,
  "swallows a throw or an Err in andTee and orTee": `
    const fail = (): void => { throw new Error("tee"); };
    show(ok(1).andTee(fail).andTee((n) => { throw n; }).andTee((n) => log(n)));
    show(err(1).orTee(() => fail()));
    show(await work("a").andTee(fail).andTee(async () => { await sleep(1); log("waited"); fail(); }));
    show(await work("a").andTee(() => work("bad")).andTee(save).andTee(() => err("ignored")));
    show(await work("bad").orTee(function (e) { log(e); fail(); }));`,
  "lets a synchronous throw through fromPromise": `
    const risky = (fails: boolean): Promise<number> => { if (fails) throw "sync"; return Promise.reject("async"); };
    const wrap = (fails: boolean) => fromPromise(risky(fails), (cause) => "caught " + String(cause));
    show(await wrap(false));
    try { wrap(true); } catch (cause) { log("threw", cause); }`,
  "gives fromPromise's arguments the values that they had": `
    const echo = async <T>(value: T) => value;
    let n = 1;
    const next = () => ResultAsync.fromPromise(echo(n++), String);
    show(await ResultAsync.combine([next(), next()]));
    show(await fromPromise(echo(await echo(3)), String));
    const rejected = fromPromise(Promise.reject(new Error("early")), String);
    await sleep(2);
    show(await rejected);
    const generic = <T>(promise: Promise<T>): ResultAsync<T, string> => fromPromise<T, string>(promise, String);
    show(await generic(echo(4)));
    const typed = (): ResultAsync<number, never> => fromSafePromise(new Promise((resolve) => resolve(5)));
    show(await typed());
    show(await fromSafePromise(Promise.resolve(6)));
    await fromSafePromise(Promise.reject("defect")).then(show, log);`,
  "gives the raw error from fromThrowable without a mapper": `
    const check = (n: number) => { if (n < 0) throw "negative"; return n; };
    const slow = async (n: number) => check(n);
    for (const n of [1, -1]) {
      show(fromThrowable(check)(n));
      show(Result.fromThrowable(() => check(n), () => "mapped")());
      const named = fromAsyncThrowable(slow);
      const inline = ResultAsync.fromThrowable(async (m: number): Promise<number> => slow(m), () => "mapped");
      show(await named(n));
      show(await inline(n));
      show(await fromAsyncThrowable(slow, String)(n));
      show(await fromAsyncThrowable(() => slow(n))());
    }`,
  "keeps the error type that was expected of fromThrowable without a mapper": `
    interface Store {
      parse: (text: string) => Result<unknown, Error>;
      read: (key: string) => ResultAsync<string, Error>;
    }
    const store: Store = {
      parse: fromThrowable((text) => JSON.parse(text)),
      read: fromAsyncThrowable(async (key) => { throw new Error(key); }),
    };
    const named = fromThrowable<() => number, RangeError>(() => { throw new RangeError("far"); });
    show(store.parse("{").mapErr(({ name }) => name));
    show(await store.read("a").mapErr(({ message }) => message));
    show(named().mapErr(({ message }) => message));`,
  "keeps ok and err with type arguments and no call": `
    interface Helpers { good: typeof okAsync<number>; bad: typeof errAsync<never, string>; plain: typeof err<never, string> }
    const helpers: Helpers = { good: okAsync<number, never>, bad: errAsync<never, string>, plain: err<never, string> };
    show(await helpers.good(1));
    show(await helpers.bad("e"));
    show(helpers.plain("f"));`,
  "keeps the type of a promise that is made inside new ResultAsync": `
    const named = new ResultAsync<number, string>(new Promise((resolve) => resolve(ok(1))));
    const expected = (): ResultAsync<number, string> => new ResultAsync(new Promise((resolve) => resolve(err("e"))));
    show(await named.map((n) => n.toFixed(1)));
    show(await expected());`,
  "keeps a function that is cast to a mock, and what the mock resolves to": `
    interface Mock {
      (...args: any[]): any;
      mockImplementation(f: () => unknown): void;
      mockReturnValue(value: any): void;
      mockResolvedValue(value: any): void;
    }
    let answer: () => unknown = () => undefined;
    const fake: Mock = Object.assign(() => answer(), {
      mockImplementation: (f: () => unknown) => { answer = f; },
      mockReturnValue: (value: unknown) => { answer = () => value; },
      mockResolvedValue: (value: unknown) => { answer = async () => value; },
    });
    const client: { send: (name: string) => ResultAsync<string, string> } = { send: fake };
    (client.send as unknown as Mock).mockImplementation(() => work("a"));
    show(await client.send("x"));
    const send = client.send as Mock;
    send.mockResolvedValue(ok("b"));
    show(await client.send("x"));`,
  "waits for every member of combine, and gives the first Err by position": `
    show(await ResultAsync.combine([work("bad slow", 20), work("bad fast"), work("a", 40)]));
    show(await ResultAsync.combine([work("a"), okAsync(1)]).map(([name, n]) => name.length + n));
    show(await ResultAsync.combineWithAllErrors(["bad1", "a", "bad2"].map(save)));
    show(Result.combine([ok(1), err("x"), err("y")]));
    show(Result.combineWithAllErrors([ok(1), err(["x"]), err("y")]));`,
  "keeps safeTry blocks": `
    const half = (n: number): Result<number, string> => (n % 2 ? err("odd") : ok(n / 2));
    for (const n of [4, 2]) {
      show(safeTry(function* () { return ok(yield* half(yield* half(n).safeUnwrap())); }));
      show(await safeTry(async function* () {
        const name = yield* work("a").safeUnwrap();
        yield* half(n / 2);
        return work(name + (yield* work("b")));
      }));
      show(await safeTry<string, string>(async function* () {
        await sleep(1);
        yield* await Promise.resolve(half(n / 2));
        return ok((yield* work("c")) + (yield* work("d").safeUnwrap()));
      }));
    }`,
  "follows aliases, and avoids names that are taken": `
    import { ResultAsync as RA, okAsync as fine, type Result as R, err as fail } from "neverthrow";
    interface Task { title: string }
    const Result = "mine";
    const make = (task: Task, ok: Promise<number>): RA<number, string> =>
      RA.combine([fine(task.title), RA.fromPromise(ok, String)]).map(([, n]) => n);
    const failure: R<never, string> = fail(Result);
    show(failure);
    show(await make({ title: "t" }, Promise.resolve(1)));`,
  "follows a namespace import": `
    import * as nt from "neverthrow";
    const job: nt.ResultAsync<number, string> = nt.okAsync(1);
    const good: nt.Ok<number, string> = nt.ok(2);
    show(await nt.ResultAsync.combine([job, nt.fromPromise(sleep(1), String)]));
    show(nt.Result.combine([good]));`,
  "follows re-exports": `
    import { good, okAsync, type Async, Result } from "./barrel.js";
    import * as all from "./star.js";
    const job = (): Async<number, never> => okAsync(1);
    show(await job());
    show(Result.combine([good(1), all.ok(2)]));
    show(await all.errAsync("e"));`,
  "follows a dynamic import": `
    import {} from "./barrel.js";
    const { err: fail, okAsync } = await import("neverthrow");
    show(fail("e"));
    show(await okAsync(1));`,
  "rewrites JavaScript, as modules and as CommonJS": `
    import {} from "./barrel.js";
    await import("./module.js" as string);
    await import("./common.cjs" as string);
    await sleep(15);`,
};

export const API_FILES = {
  "barrel.ts": `
    import { ok as good } from "neverthrow";
    export { good };
    export { okAsync, ResultAsync as Async, Result, Ok } from "neverthrow";`,
  "star.ts": `export * from "neverthrow";`,
  "module.js": `
    import { okAsync, ResultAsync } from "neverthrow";
    /** @returns {ResultAsync<number, never>} */
    const one = () => okAsync(1);
    console.log((await one())._unsafeUnwrap());`,
  "common.cjs": `
    const { errAsync } = require("neverthrow");
    errAsync("common").match(console.log, console.log);`,
};
