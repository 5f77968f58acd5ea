import { none, ok, RateLimit, Result, Semaphore, Task, TaskGroup } from "tworail";
import { describe, expect, it } from "vitest";
import { BUG, exitOf, log, record, resource, thrownExit, unhandledDuring, useFakeClock } from "./support.ts";

useFakeClock();

/** Gets a wrong argument past the compiler, as JavaScript callers can. */
const bad = (value: unknown) => value as never;
const task: Task<number, "Tag"> = Task.ok(1);
const failed = Task.err("Tag");
const promise = Promise.resolve(ok(1));
const yes = () => true;

/** The call, the function that the message names, and what else it must say. */
type Case<T> = [call: T, where: string, ...fragments: string[]];

function expectMisuse(error: unknown, type: ErrorConstructor, where: string, fragments: string[]) {
  expect(error).toBeInstanceOf(type);
  const { message } = error as Error;
  expect(message.split(": ")[0]).toMatch(new RegExp(`^${where}\\b`));
  for (const fragment of fragments) expect(message).toContain(fragment);
}

function refusedWhenBuilt(type: ErrorConstructor, cases: Case<() => unknown>[]) {
  for (const [call, where, ...fragments] of cases) {
    it(`${where} throws a ${type.name} that says ${fragments.join(", ")}`, () => {
      expectMisuse(Result.try(call, (cause) => cause).unwrapErr(), type, where, fragments);
    });
  }
}

function refusedWhenRun(type: ErrorConstructor, cases: Case<Task<unknown, unknown>>[]) {
  for (const [misused, where, ...fragments] of cases) {
    it(`${where} ends in a ${type.name} that says ${fragments.join(", ")}`, async () => {
      const exit = await exitOf(misused);
      expectMisuse(exit?.kind === "thrown" && exit.cause, type, where, fragments);
    });
  }
}

describe("a callback that is no function", () => {
  const n = bad(42);
  const methods = [
    "map",
    "mapErr",
    "andThen",
    "orElse",
    "check",
    "filter",
    "tap",
    "tapErr",
    "tapIf",
    "tapErrIf",
    "mapBoth",
    "orThrow",
    "catchThrown",
    "finally",
    "onCancel",
  ] as const;
  const calls: [() => unknown, string][] = [
    ...methods.map((name): [() => unknown, string] => [
      () => (task[name] as (a: unknown, b: unknown) => unknown).call(task, 42, yes),
      name,
    ]),
    [() => task.mapBoth(yes, n), "mapBoth"],
    [() => task.tapIf(yes, n), "tapIf"],
    [() => task.tapErrIf(yes, n), "tapErrIf"],
    [() => task.catchTag("Tag", n), "catchTag"],
    [() => task.retry({ times: 1, when: n }), "retry"],
    [() => Task.try(n), "Task.try"],
    [() => Task.try(yes, n), "Task.try"],
    [() => Task.fromCallback(n), "Task.fromCallback"],
    [() => Task.traverse([], n), "Task.traverse"],
    [() => Task.forEach([], n), "Task.forEach"],
    [() => Task.defer(n), "Task.defer"],
    [() => Task.use(task, n), "Task.use"],
    [() => Task.gen(n), "Task.gen"],
    [() => Task.fn(n), "Task.fn"],
  ];
  refusedWhenBuilt(
    TypeError,
    calls.map(([call, where]) => [call, where, "function", "got 42"]),
  );
  refusedWhenBuilt(TypeError, [[() => Task.try(bad(promise)), "Task.try", "got a promise", "() =>"]]);
  refusedWhenRun(TypeError, [[Task.apply(bad(ok(42)), task), "Task.apply", "function", "got 42"]]);
});

const takesWork: [(value: never) => unknown, string, ...string[]][] = [
  [(x) => task.and(x), "and"],
  [(x) => task.or(x), "or"],
  [(x) => task.zip(x), "zip"],
  [(x) => Task.apply(x, task), "Task.apply"],
  [(x) => Task.apply(ok(yes), x), "Task.apply"],
  [(x) => Task.use(x, yes), "Task.use"],
  [(x) => Task.all([task, x]), "Task.all", "index 1"],
  [(x) => Task.all({ task, user: x }), "Task.all", '"user"'],
  [(x) => Task.allSettled([x]), "Task.allSettled", "index 0"],
  [(x) => Task.validate({ user: x }), "Task.validate", '"user"'],
  [(x) => Task.race([task, x]), "Task.race", "index 1"],
  [(x) => Task.any([task, task, x]), "Task.any", "index 2"],
  [(x) => new Semaphore(1).guard(x), "Semaphore.guard"],
  [(x) => new RateLimit({ limit: 1, per: 1 }).guard(x), "RateLimit.guard"],
  [(x) => new TaskGroup().run(x), "TaskGroup.run"],
  [(x) => new TaskGroup().start(x), "TaskGroup.start"],
];

describe.each([
  ["a promise", promise, "Task.from"],
  ["a function", yes, "Task.from"],
  ["42", 42, "ok("],
])("%s in place of a Task", (got, value, advice) => {
  refusedWhenBuilt(
    TypeError,
    takesWork.map(([call, where, ...place]) => [
      () => call(bad(value)),
      where,
      "a Task",
      `got ${got}`,
      advice,
      ...place,
    ]),
  );
});

describe("a rejected promise that is refused", () => {
  it("is not also an unhandled rejection", async () => {
    const rejected = () => bad(Promise.reject(BUG));
    const unhandled = await unhandledDuring(async () => {
      for (const [call] of takesWork) expect(() => call(rejected())).toThrow(TypeError);
      expect(() => Task.try(rejected())).toThrow(TypeError);
      await exitOf(
        Task.gen(function* () {
          return rejected();
        }),
      );
      await exitOf(
        Task.gen(function* () {
          yield rejected();
        }),
      );
    });
    expect(unhandled).toEqual([]);
  });
});

describe("a callback that continues with a plain value", () => {
  const continuing = (f: never): Case<Task<unknown, unknown>>[] => [
    [task.andThen(f), "andThen", "got 42"],
    [task.check(f), "check", "got 42"],
    [failed.orElse(f), "orElse", "got 42"],
    [failed.catchTag("Tag", f), "catchTag", "got 42"],
    [Task.from(f), "Task.from", "got 42"],
    [Task.traverse([() => ok(), f], (call) => call()), "Task.traverse", "got 42", "index 1"],
    [Task.forEach([f], (call: () => never) => call()), "Task.forEach", "got 42", "index 0"],
  ];
  describe("at once", () => refusedWhenRun(TypeError, continuing(bad(() => 42))));
  describe("in a promise", () => refusedWhenRun(TypeError, continuing(bad(async () => 42))));

  refusedWhenRun(TypeError, [
    [(task as unknown as Task<Task<number>>).flatten(), "flatten", "got 1"],
    [Task.all(new Set([Task.sleep(1), bad(42)])), "Task.all", "got 42", "index 1"],
    [Task.fromCallback((done) => done(bad(42))), "Task.fromCallback", "a Result", "got 42", "ok("],
    [Task.fromCallback((done) => void setTimeout(done, 1, bad(42))), "Task.fromCallback", "got 42"],
    [Task.use(bad(ok(42))), "Task.use", "disposable", "got 42", "release"],
  ]);
});

describe("a wrong argument", () => {
  refusedWhenBuilt(TypeError, [
    [() => Task.from(bad(42)), "Task.from", "got 42", "Task.ok"],
    [() => task.catchTag(bad(42), () => ok()), "catchTag", "tag", "got 42"],
    [() => Task.fromEvent(bad(null), "x"), "Task.fromEvent", "EventTarget", "got null"],
    [() => Task.fromEvent(bad({ on: yes }), "x"), "Task.fromEvent", "emitter"],
    [() => Task.fromEvent(bad({ off: yes }), "x"), "Task.fromEvent", "emitter"],
    [() => Task.fromEvent(new EventTarget(), bad(42)), "Task.fromEvent", "name", "got 42"],
    [() => Task.all(bad(42)), "Task.all", "got 42"],
    [() => Task.all(bad(task)), "Task.all", "got Task"],
    [() => Task.all(bad(promise)), "Task.all", "got a promise"],
    [() => Task.traverse(bad({ a: 1 }), () => task), "Task.traverse", "iterable", "got {a: 1}"],
    [() => Task.forEach(bad(null), () => task), "Task.forEach", "iterable", "got null"],
    [() => Task.race([]), "Task.race", "at least one", "got []", "Task.never"],
    [() => task.run(bad(new AbortController().signal)), "run", "{ signal }", "AbortSignal"],
    [() => task.run({ signal: bad(new AbortController()) }), "run", "AbortSignal", "controller.signal"],
    [() => task.start({ signal: bad({ aborted: false }) }), "start", "AbortSignal"],
    [() => task.start({ signal: bad(new EventTarget()) }), "start", "AbortSignal"],
    [() => task.start(bad(null)), "start", "got null"],
    [() => Task.all([], bad(4)), "Task.all", "concurrency", "got 4"],
    [() => task.retry(bad(3)), "retry", "times", "got 3"],
    [() => task.retry(bad({})), "retry", "times", "got undefined"],
    [() => task.retry({ times: 1, jitter: bad(0.5) }), "retry", "jitter", "got 0.5"],
    [() => new RateLimit(bad(10)), "RateLimit", "limit", "per", "got 10"],
  ]);
  refusedWhenRun(TypeError, [[Task.race(new Set<Task<void>>()), "Task.race", "at least one"]]);
});

describe("a wrong number", () => {
  const counts = [0, -1, 1.5, NaN];
  const numbers: [(value: number) => unknown, string, string, number[]][] = [
    [Task.sleep, "Task.sleep", "ms", [NaN]],
    [(ms) => task.timeout(ms), "timeout", "ms", [NaN]],
    [(times) => task.retry({ times }), "retry", "times", [-1, 1.5, NaN]],
    [(delay) => task.retry({ times: 1, delay }), "retry", "delay", [NaN]],
    [(maxDelay) => task.retry({ times: 1, maxDelay }), "retry", "maxDelay", [NaN]],
    [(factor) => task.retry({ times: 1, factor }), "retry", "factor", [-1, NaN]],
    [(concurrency) => Task.all([], { concurrency }), "Task.all", "concurrency", counts],
    [(concurrency) => Task.forEach([], () => task, { concurrency }), "Task.forEach", "concurrency", counts],
    [(permits) => new Semaphore(permits), "Semaphore", "permits", counts],
    [(limit) => new RateLimit({ limit, per: 1 }), "RateLimit", "limit", counts],
    [(per) => new RateLimit({ limit: 1, per }), "RateLimit", "per", [NaN]],
  ];
  for (const [call, where, name, values] of numbers) {
    refusedWhenBuilt(
      RangeError,
      values.map((value) => [() => call(value), where, name, `got ${value}`]),
    );
    refusedWhenBuilt(TypeError, [[() => call(bad("5")), where, name, 'got "5"']]);
  }
  refusedWhenRun(RangeError, [[failed.retry({ times: 1, delay: () => NaN }), "retry", "delay", "got NaN"]]);
});

describe("an iterator that an earlier run used up", () => {
  async function* lines() {
    yield "a";
  }

  it.each<[string, Task<unknown, unknown>]>([
    ["Task.all", Task.all([task].values())],
    ["Task.traverse", Task.traverse(lines(), () => task)],
  ])("is refused by %s", async (where, once) => {
    expect(await once.run()).toEqual(ok([1]));
    expectMisuse(await once.run().catch((cause: unknown) => cause), TypeError, where, [
      "earlier run",
      "array",
    ]);
  });
});

describe("a wrong body", () => {
  const asyncBody = async function* () {};
  refusedWhenBuilt(TypeError, [
    [() => Task.gen(bad(asyncBody)), "Task.gen", "async", "Task.try"],
    [() => Task.fn(bad(asyncBody)), "Task.fn", "async", "Task.try"],
    [() => Task.gen(bad(async () => ok())), "Task.gen", "async"],
  ]);
  refusedWhenRun(TypeError, [
    [Task.gen(bad(() => asyncBody())), "Task.gen", "async"],
    [Task.gen(bad(() => 42)), "Task.gen", "function*", "42"],
    [
      Task.gen(function* () {
        return bad(42);
      }),
      "Task.gen",
      "got 42",
      "return ok(",
    ],
    [
      Task.fn(function* () {
        return bad(null);
      })(),
      "Task.fn",
      "got null",
      "return ok(",
    ],
    [
      Task.gen(function* () {
        return bad(promise);
      }),
      "Task.gen",
      "got a promise",
    ],
    [
      Task.gen(function* () {
        yield bad(ok(1));
      }),
      "Task.gen",
      "yield*",
      "got Ok(1)",
    ],
    [
      Task.gen(function* () {
        yield bad(promise);
      }),
      "Task.gen",
      "yield*",
      "got a promise",
      "Task.try",
    ],
  ]);

  it("names okOr for an Option", async () => {
    const block = Task.gen(function* () {
      yield* none() as unknown as Task<void>;
    });
    expectMisuse(await block.run().catch((cause: unknown) => cause), TypeError, "Task.gen", [
      "got None",
      "okOr",
    ]);
  });

  it("still has its finally and its cleanups run", async () => {
    const block = Task.gen(function* () {
      yield* resource("r");
      try {
        yield bad(42);
      } finally {
        record("finally");
      }
    });
    expect([await exitOf(block), log]).toEqual([
      thrownExit(expect.any(TypeError)),
      ["finally", "release r@0"],
    ]);
  });
});

describe("a mistake that shows only during the run", () => {
  it("quotes the start of the callback, on one line", async () => {
    const callback = (name: string) => {
      return name.length;
    };
    const run = Task.ok("tea")
      .andThen(callback as never)
      .run();
    await expect(run).rejects.toThrow(/\n {2}in \(name\) => \{ return name\.length; \}$/);
  });

  it("quotes no more than the start of a long body", async () => {
    const body = function* checkout() {
      yield* Task.try(() => Promise.resolve());
      yield* Task.ok("a body that goes on for long enough to be cut off well before it comes to its end");
      return 42;
    };
    await expect(Task.gen(body as never).run()).rejects.toThrow(
      /\n {2}in (?=function\* checkout\(\)).{120}$/,
    );
  });
});
