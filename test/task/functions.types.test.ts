import { EventEmitter } from "node:events";
import { Socket } from "node:net";
import {
  err,
  type Exit,
  type Invalid,
  ok,
  Option,
  RateLimit,
  type Result,
  type Running,
  Semaphore,
  Task,
  TaskGroup,
  type Thrown,
  type Validation,
} from "tworail";
import { describe, expectTypeOf, it } from "vitest";

const count: Task<number, "A"> = Task.ok(1);
const label: Task<string, "B"> = Task.ok("a");
const flag = ok(true) as Result<boolean, "C">;
const coin = (): boolean => Math.random() < 0.5;

describe("building", () => {
  it("widens a value and keeps an error's literal", () => {
    expectTypeOf(Task.ok()).toEqualTypeOf<Task<void>>();
    expectTypeOf(Task.ok(1)).toEqualTypeOf<Task<number>>();
    expectTypeOf(Task.err("A")).toEqualTypeOf<Task<never, "A">>();
    expectTypeOf(Task.sleep(1)).toEqualTypeOf<Task<void>>();
    expectTypeOf(Task.yieldNow()).toEqualTypeOf<Task<void>>();
    expectTypeOf(Task.never()).toEqualTypeOf<Task<never>>();
    expectTypeOf(Task.signal()).toEqualTypeOf<Task<AbortSignal>>();
  });

  it("awaits the value of Task.try, whose error is Thrown unless onThrow is given", () => {
    expectTypeOf(Task.try(async ({ signal }) => signal)).toEqualTypeOf<Task<AbortSignal, Thrown>>();
    expectTypeOf(Task.try(coin, () => "Bad")).toEqualTypeOf<Task<boolean, "Bad">>();
    const wrap = (onThrow?: (cause: unknown) => "Bad") => Task.try(coin, onThrow);
    expectTypeOf(wrap()).toEqualTypeOf<Task<boolean, "Bad" | Thrown>>();
    // @ts-expect-error -- an annotation cannot hide the Thrown
    const hidden: Task<boolean, "Bad"> = Task.try(coin);
    // @ts-expect-error -- a promise has already started
    expectTypeOf([hidden, () => Task.try(Promise.resolve(1))]).toBeArray();
  });

  it("infers the same wherever a Task is expected", () => {
    expectTypeOf(Task.all([Task.try(coin), count.catchThrown(), Task.err("A")])).toEqualTypeOf<
      Task<[boolean, number, never], "A" | Thrown>
    >();
    expectTypeOf(Task.race([Task.try(coin), count.catchThrown()])).toEqualTypeOf<
      Task<boolean | number, "A" | Thrown>
    >();
    expectTypeOf(count.andThen(() => Task.try(coin))).toEqualTypeOf<Task<boolean, "A" | Thrown>>();
    expectTypeOf(Task.use(Task.try(coin), () => Task.try(coin).orThrow())).toEqualTypeOf<
      Task<boolean, Thrown>
    >();
    const block = Task.gen(function* () {
      yield* Task.fromCallback((done) => done(ok()));
      yield* Task.defer(() => Task.sleep(1));
      if (yield* Task.try(coin)) return count.catchThrown().tap(String);
      return Task.try(coin);
    });
    expectTypeOf(block).toEqualTypeOf<Task<number | boolean, "A" | Thrown>>();
  });

  it("reads every source of Task.from", () => {
    expectTypeOf(Task.from(flag)).toEqualTypeOf<Task<boolean, "C">>();
    expectTypeOf(Task.from(Promise.resolve(flag))).toEqualTypeOf<Task<boolean, "C">>();
    expectTypeOf(Task.from(async () => (coin() ? ok(1) : err("A")))).toEqualTypeOf<Task<number, "A">>();
    expectTypeOf(Task.from(({ signal }) => (signal.aborted ? count : flag))).toEqualTypeOf<
      Task<number | boolean, "A" | "C">
    >();
    // @ts-expect-error -- use Task.try
    void Task.from(async () => 1);
  });

  it("takes the types of fromCallback from arguments, an annotation or the context", () => {
    expectTypeOf(Task.fromCallback((done) => done(ok()))).toEqualTypeOf<Task<void>>();
    expectTypeOf(Task.fromCallback<number, "A">((done) => done(err("A")))).toEqualTypeOf<Task<number, "A">>();
    expectTypeOf(
      Task.fromCallback((done: (result: Result<boolean, "C">) => void) => done(flag)),
    ).toEqualTypeOf<Task<boolean, "C">>();
    const fromContext: Task<number, "A"> = Task.fromCallback((done) => {
      done(coin() ? ok(1) : err("A"));
      return () => undefined;
    });
    // @ts-expect-error -- done takes a Result
    expectTypeOf([fromContext, Task.fromCallback<number>((done) => done(1))]).toBeArray();
    // @ts-expect-error -- a timer is no stop function
    void Task.fromCallback((done) => setTimeout(() => done(ok())));
  });

  it("types the event of an EventTarget, and lets the caller name that of an emitter", () => {
    expectTypeOf(Task.fromEvent(new EventTarget(), "ping")).toEqualTypeOf<Task<Event>>();
    expectTypeOf(Task.fromEvent(new AbortController().signal, "abort")).toEqualTypeOf<Task<Event>>();
    expectTypeOf(Task.fromEvent<MessageEvent>(new EventTarget(), "message")).toEqualTypeOf<
      Task<MessageEvent>
    >();
    expectTypeOf(Task.fromEvent(new EventEmitter(), Symbol("ping"))).toEqualTypeOf<Task<unknown>>();
    expectTypeOf(Task.fromEvent(new EventEmitter<{ n: [number] }>(), "n")).toEqualTypeOf<Task<unknown>>();
    expectTypeOf(Task.fromEvent<Buffer>(new Socket(), "data")).toEqualTypeOf<Task<Buffer>>();
    expectTypeOf(Task.fromEvent(process, "SIGINT")).toEqualTypeOf<Task<unknown>>();
    // @ts-expect-error -- no listener can be added to it
    expectTypeOf(() => Task.fromEvent({}, "ping")).toBeFunction();
  });

  it("applies a function to an argument that fits", () => {
    const f = label.map(() => (n: number) => n > 0);
    expectTypeOf(Task.apply(f, count)).toEqualTypeOf<Task<boolean, "A" | "B">>();
    // @ts-expect-error -- the function takes a number
    void Task.apply(f, label);
  });
});

describe("combining", () => {
  it("keeps each member's type in a tuple or a record", () => {
    type Errors = "A" | "B" | "C";
    expectTypeOf(Task.all([count, label, flag])).toEqualTypeOf<Task<[number, string, boolean], Errors>>();
    expectTypeOf(Task.all([count, label] as const)).toEqualTypeOf<Task<[number, string], "A" | "B">>();
    expectTypeOf(Task.all({ count, flag })).toEqualTypeOf<
      Task<{ count: number; flag: boolean }, "A" | "C">
    >();
    expectTypeOf(Task.all([])).toEqualTypeOf<Task<[]>>();
    expectTypeOf(Task.all([count, label, flag, count, label, flag, Task.ok(1), Task.err("A")])).toEqualTypeOf<
      Task<[number, string, boolean, number, string, boolean, number, never], Errors>
    >();
    expectTypeOf(Task.allSettled([count, flag])).toEqualTypeOf<
      Task<[Result<number, "A">, Result<boolean, "C">]>
    >();
    expectTypeOf(Task.allSettled({ count })).toEqualTypeOf<Task<{ count: Result<number, "A"> }>>();
    expectTypeOf(Task.validate({ count, label })).toEqualTypeOf<
      Task<{ count: number; label: string }, Invalid<"A" | "B">>
    >();
    expectTypeOf(Task.validate([count, ok("a") as Validation<string, "D">])).toEqualTypeOf<
      Task<[number, string], Invalid<"A" | "D">>
    >();
  });

  it("gives an array for any other iterable", () => {
    expectTypeOf(Task.all([1, 2].map(() => count))).toEqualTypeOf<Task<number[], "A">>();
    expectTypeOf(Task.all(new Set([count]))).toEqualTypeOf<Task<number[], "A">>();
    expectTypeOf(Task.allSettled(new Set([count]))).toEqualTypeOf<Task<Result<number, "A">[]>>();
  });

  it("refuses members that are not Tasks or Results", () => {
    // @ts-expect-error -- a promise has already started
    expectTypeOf(() => Task.all([count, Promise.resolve(flag)])).toBeFunction();
    // @ts-expect-error -- a plain value
    expectTypeOf(() => Task.validate({ count, plain: 1 })).toBeFunction();
    // @ts-expect-error -- a function
    expectTypeOf(() => Task.race([() => count])).toBeFunction();
  });

  it("unites the members of race and any", () => {
    expectTypeOf(Task.race([count, label, Task.never()])).toEqualTypeOf<Task<number | string, "A" | "B">>();
    expectTypeOf(Task.any([count, flag])).toEqualTypeOf<Task<number | boolean, ("A" | "C")[]>>();
  });

  it("types the items of traverse and forEach", () => {
    async function* lines() {
      yield "a";
    }
    expectTypeOf(Task.traverse([1], (n, index) => (n > index ? count : flag))).toEqualTypeOf<
      Task<(number | boolean)[], "A" | "C">
    >();
    expectTypeOf(Task.traverse(lines(), async (line) => ok(line))).toEqualTypeOf<Task<string[]>>();
    expectTypeOf(Task.forEach(lines(), () => count, { concurrency: 2 })).toEqualTypeOf<Task<void, "A">>();
    // @ts-expect-error -- the callback gives a plain value
    void Task.traverse([1], (n) => n);
  });

  it("works inside a generic function", () => {
    const all = <T, E>(tasks: Task<T, E>[]): Task<T[], E> => Task.all(tasks);
    const both = <A, B, E>(a: Task<A, E>, b: Task<B, E>): Task<[A, B], E> => Task.all([a, b]);
    const named = <A, E>(a: Task<A, E>): Task<{ a: A }, E> => Task.all({ a });
    const settled = <T, E>(tasks: Task<T, E>[]): Task<Result<T, E>[]> => Task.allSettled(tasks);
    const first = <T, E>(tasks: Task<T, E>[]): Task<T, E> => Task.race(tasks);
    const any = <T, E>(tasks: Iterable<Task<T, E>>): Task<T, E[]> => Task.any(tasks);
    const each = <A, T, E>(items: A[], f: (item: A) => Task<T, E>): Task<T[], E> => Task.traverse(items, f);
    const lift = <T, E>(f: () => Promise<Result<T, E>>): Task<T, E> => Task.from(f);
    const attempt = <T>(f: () => Promise<T>): Task<T, Thrown> => Task.try(f);
    const fail = <E>(error: E): Task<never, E> => Task.err(error);
    expectTypeOf(all([count])).toEqualTypeOf<Task<number[], "A">>();
    expectTypeOf([both, named, settled, first, any, each, lift, attempt, fail]).toBeArray();
  });
});

describe("blocks", () => {
  it("unites what the body yields and returns", () => {
    const block = Task.gen(function* () {
      const n = yield* count;
      const yes = yield* flag;
      if (n < 0) return err("Low");
      return yes ? label : ok(n);
    });
    expectTypeOf(block).toEqualTypeOf<Task<string | number, "A" | "B" | "C" | "Low">>();
    expectTypeOf(
      Task.gen(function* () {
        yield* count;
      }),
    ).toEqualTypeOf<Task<void, "A">>();
  });

  it("keeps the parameters, generics and this of a Task.fn", () => {
    const twice = Task.fn(function* <T, E>(task: Task<T, E>) {
      return ok([yield* task, yield* task]);
    });
    expectTypeOf(twice(label)).toEqualTypeOf<Task<string[], "B">>();
    const add = Task.fn(function* (this: { base: number }, n: number, more?: number) {
      return ok(this.base + n + (more ?? (yield* count)));
    });
    expectTypeOf(add.call({ base: 1 }, 1)).toEqualTypeOf<Task<number, "A">>();
    // @ts-expect-error -- it needs its this
    void add(1);
    const plain = Task.fn(function* (n: number, scale = 2) {
      return ok(n * scale);
    });
    expectTypeOf(plain).toEqualTypeOf<(n: number, scale?: number) => Task<number>>();
    const countdown: (n: number) => Task<number, "A"> = Task.fn(function* (n) {
      return n > 0 ? countdown(n - 1) : count;
    });
    const pass = <T, E>(task: Task<T, E>, result: Result<T, E>): Task<T, E> =>
      Task.gen(function* () {
        yield* result;
        return task;
      });
    expectTypeOf(pass(count, flag.map(Number))).toEqualTypeOf<Task<number, "A" | "C">>();
  });

  it("takes a body that chooses between generators", () => {
    function* counting() {
      return ok(yield* count);
    }
    function* labelling() {
      yield* flag;
      return label;
    }
    const either = Task.fn((first: boolean) => (first ? counting() : labelling()));
    expectTypeOf(either(true).map((value) => value)).toEqualTypeOf<Task<number | string, "A" | "B" | "C">>();
  });

  it("refuses an async body, a bare value and an Option", () => {
    // @ts-expect-error -- the body is async
    expectTypeOf(() => Task.gen(async function* () {})).toBeFunction();
    // @ts-expect-error -- the body is async
    expectTypeOf(() => Task.fn(async function* () {})).toBeFunction();
    // prettier-ignore
    // @ts-expect-error -- a bare value
    void Task.gen(function* () { return 1; });
    // prettier-ignore
    // @ts-expect-error -- a bare value
    void Task.fn(function* (n: number) { return n; });
    // prettier-ignore
    // @ts-expect-error -- an Option has no error
    void Task.gen(function* () { yield* Option.fromNullable(process.env.HOME); });
  });
});

describe("resources and limits", () => {
  it("needs a release function unless the value is disposable", () => {
    expectTypeOf(
      Task.use(count, (n, exit) => expectTypeOf([n, exit] as const).toEqualTypeOf<readonly [number, Exit]>()),
    ).toEqualTypeOf<Task<number, "A">>();
    const disposable: Disposable = { [Symbol.dispose]: () => undefined };
    expectTypeOf(Task.use(ok(disposable))).toEqualTypeOf<Task<Disposable>>();
    expectTypeOf(Task.use(Task.ok(new TaskGroup()))).toEqualTypeOf<Task<TaskGroup>>();
    expectTypeOf(Task.defer(() => Task.sleep(1))).toEqualTypeOf<Task<void>>();
    // @ts-expect-error -- a number is not disposable
    void Task.use(count);
  });

  it("keeps the types of guarded and grouped work", async () => {
    await using group = new TaskGroup();
    await using running = group.start(count);
    expectTypeOf(running).toEqualTypeOf<Running<number, "A">>();
    expectTypeOf(group.run(flag)).toEqualTypeOf<Promise<Result<boolean, "C">>>();
    expectTypeOf(new Semaphore(1).guard(count)).toEqualTypeOf<Task<number, "A">>();
    expectTypeOf(new RateLimit({ limit: 1, per: 1 }).guard(flag)).toEqualTypeOf<Task<boolean, "C">>();
  });
});
