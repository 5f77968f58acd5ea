/** Programs in which it matters that a ResultAsync has started, and gives one answer. */
export const RUNNING = {
  "runs what is awaited, whatever expression gives it": `
    const pick = (first: boolean) => (first ? work("a") : undefined);
    show(await work("a").map((name) => name.length));
    show(await (Date.now() > 0 ? work("b") : work("c")));
    show(await (pick(false) ?? work("d")));
    log((await pick(false))?.isOk(), (await pick(true))?.isOk());
    show(await pick(true)!);
    show(await (work("e") as ResultAsync<unknown, unknown>));
    const either = (sync: boolean): Result<string, string> | ResultAsync<string, string> => sync ? ok("f") : work("g");
    show(await either(true));
    show(await either(false));`,
  "runs what an async function or a promise's callback returns": `
    async function plain(): Promise<Result<string, string>> { return work("a"); }
    const nested = async (): Promise<ResultAsync<string, string>> => work("b");
    function promised(): PromiseLike<Result<string, string>> { return work("c"); }
    for (const f of [plain, nested, promised]) show(await f());
    show(await Promise.resolve("d").then((name) => work(name)));
    show(await Promise.resolve("e").then(save));
    show(await new Promise<Result<string, string>>((resolve) => resolve(work("f"))));
    async function* many() { yield work("g"); }
    for await (const result of many()) show(result);`,
  "starts work that is dropped": `
    work("a");
    void work("bad").mapErr(log);
    Date.now() > 0 && work("b");
    log("went on");
    await sleep(15);`,
  "starts work in callbacks whose value is ignored": `
    ["a", "b"].forEach((name) => work(name));
    ["c"].forEach(save);
    ["d"].forEach((name): ResultAsync<string, string> => work(name));
    ["e"].map((name) => work(name));
    ["f"].map(save);
    const later: () => void = () => work("g");
    later();
    await sleep(15);`,
  "runs the members of Promise.all and its kin": `
    (await Promise.all([work("a"), work("bad")])).forEach(show);
    (await Promise.all(["b", "c"].map((name) => work(name)))).forEach(show);
    (await Promise.all(["d"].map(save))).forEach(show);
    const pending = ["e", "f"].map((name) => work(name));
    log("made", pending.length);
    (await Promise.all(pending)).forEach(show);
    const pushed: ResultAsync<string, string>[] = [];
    pushed.push(work("g"));
    log("pushed");
    (await Promise.all([...pushed, work("h")])).forEach(show);
    show(await Promise.race(pushed));
    for await (const result of pushed) show(result);
    (await Promise.all(new Map([[1, work("i")]]).values())).forEach(show);`,
  "runs stored work once, and starts it where it was made": `
    const first = work("a", 10);
    const second = work("b");
    log("made");
    show(await first);
    show(await second);
    show(await first);
    const twice = work("c");
    show(await twice.map((name) => name + 1));
    show(await twice.map((name) => name + 2));
    const unused = work("d");
    if (Date.now() < 0) await unused;
    await sleep(15);`,
  "shares work that is cached in a field, a map or an object": `
    class Store {
      private all?: ResultAsync<string, string>;
      private readonly each = new Map<string, ResultAsync<string, string>>();
      readonly ready = work("ready");
      load() { return (this.all ??= work("all")); }
      get(key: string) {
        if (!this.each.has(key)) this.each.set(key, work(key));
        return this.each.get(key)!;
      }
    }
    const store = new Store();
    for (const _ of [1, 2]) {
      show(await store.ready);
      show(await store.load());
      show(await store.get("a"));
    }
    const holder = { job: work("b") };
    const { job } = holder;
    show(await job);
    show(await holder.job);`,
  "runs an argument once, however often the function uses it": `
    const twice = (job: ResultAsync<string, string>) => job.andThen(() => job);
    const once = (job: ResultAsync<string, string>) => job.map((name) => name.length);
    const never = (_job: ResultAsync<string, string>) => log("ignored");
    const asPromise = async (job: PromiseLike<Result<string, string>>) => show(await job);
    show(await twice(work("a")));
    show(await once(work("b")));
    await asPromise(work("c"));
    never(work("d"));
    await sleep(15);`,
  "sees through generic helpers": `
    async function timed<T>(f: () => T) { const value = await f(); log("timed"); return value; }
    function memo<T>(f: () => T) { let kept: T | undefined; return () => (kept ??= f()); }
    show(await timed(() => work("a")));
    const cached = memo(() => work("b"));
    show(await cached());
    show(await cached());`,
  "keeps the order of a chain that grows in a loop or a reduce": `
    function each(names: string[]) {
      let chain: ResultAsync<string, string> = okAsync("");
      for (const name of names) chain = chain.andThen(() => work(name));
      return chain;
    }
    show(await each(["a", "b"]));
    show(await ["c", "bad", "d"].reduce((chain, name) => chain.andThen(() => work(name)), okAsync<string, string>("")));`,
  "starts returned work before a finally block": `
    function guarded() { try { return work("a"); } finally { log("finally"); } }
    show(await guarded());`,
  "calls no callback of a started chain before the next statement": `
    const started = okAsync(1).map((n) => log("map", n));
    const inner = () => errAsync("e").mapErr(log);
    void inner();
    okAsync(2).andTee(log).match(log, log);
    log("next statement");
    await started;
    await sleep(1);`,
  "follows interfaces, classes and casts to any": `
    interface Port { load(name: string): ResultAsync<string, string> }
    class Adapter implements Port { load(name: string) { return work(name); } }
    const port: Port = new Adapter();
    const loose: any = port;
    show(await port.load("a"));
    show(await loose.load("b"));
    show(await (port as any).load("c"));
    const literal: Port = { load: save };
    show(await literal.load("d"));`,
  "does not join a new parenthesis to a line without a semicolon": `
    const name = "a"
    log(name)
    await work(name).match(log, log)
    await work("bad").match(log, log)`,
};
