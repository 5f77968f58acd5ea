import { err, ok, RateLimit, requireTrue, Semaphore, Task, TaskGroup } from "tworail";
import { Offline } from "./errors.js";
import { age } from "./values.js";

export const download = (url: string) =>
  Task.try(
    () => Promise.resolve(url.length),
    (cause) => new Offline({ cause }),
  );
export const size = download("a");

export const loadAll = Task.fn(function* (urls: string[]) {
  yield* requireTrue(urls.length > 0, "NoUrls");
  const sizes = yield* Task.traverse(urls, (url) => download(url).timeout(2_000).retry({ times: 3 }));
  return ok(sizes.length);
});

export const semaphore = new Semaphore(1);
export const rateLimit = new RateLimit({ limit: 1, per: 1_000 });
export const group = new TaskGroup();

export const built = {
  nothing: Task.ok(),
  failed: Task.err("Failed"),
  context: Task.try((context) => context),
  from: Task.from(() => Promise.resolve(age)),
  callback: Task.fromCallback<number, "Closed">((done) => done(ok(1))),
  event: Task.fromEvent<string>({ on: () => undefined, off: () => undefined }, "data"),
  waits: [Task.sleep(1), Task.yieldNow(), Task.never()] as const,
  signal: Task.signal(),
  applied: Task.apply(
    Task.ok((n: number) => n > 1),
    size,
  ),
  narrowed: (value: unknown) => (Task.is(value) ? value : undefined),
};

export const combined = {
  tuple: Task.all([size, Task.ok("a"), ok(true)]),
  each: Task.forEach(["a"], download),
  settled: Task.allSettled({ size, age }),
  validated: Task.validate({ size, name: Task.ok("a") }),
  raced: Task.race([size, Task.ok("a")]),
  first: Task.any([size, Task.err("Busy")]),
};

export const controlled = {
  branches: size.andThen((n) => (n > 1 ? Task.ok("big") : n > 0 ? err("Small") : download("b"))),
  recovered: size.timeout(1).catchTag("TimedOut", ({ ms }) => ok(ms)),
  caught: size.catchThrown().shield().abandonable().result(),
  cleaned: size.finally(() => Task.sleep(1)).onCancel(() => undefined),
  guarded: semaphore.guard(rateLimit.guard(size)),
  forked: size.fork(),
  scoped: Task.gen(function* () {
    yield* Task.defer(() => Task.sleep(1));
    yield* Task.use(age, () => undefined);
    const child = yield* size.fork();
    return child.join();
  }),
};

export const promised = size.run();
export const running = size.start();
export const exit = running.cancel();
export const grouped = [group.run(size), group.start(age)] as const;
