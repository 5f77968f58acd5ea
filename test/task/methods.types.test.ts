import {
  err,
  type Exit,
  ok,
  type Result,
  type Running,
  TaggedError,
  Task,
  type Thrown,
  type TimedOut,
} from "tworail";
import { describe, expectTypeOf, it } from "vitest";

class NotFound extends TaggedError("NotFound")<{ id: string }> {}
class Offline extends TaggedError("Offline") {}

const count: Task<number, NotFound> = Task.ok(1);
const label: Task<string, Offline> = Task.ok("a");
const either: Task<number, NotFound | Offline | "Busy"> = count;
const coin = (): boolean => Math.random() < 0.5;

describe("the type Task", () => {
  it("is covariant, and has no error by default", () => {
    expectTypeOf<Task<1, "a">>().toExtend<Task<number, string>>();
    expectTypeOf<Task<number, string>>().not.toExtend<Task<1, string>>();
    expectTypeOf<Task<number, string>>().not.toExtend<Task<number>>();
    expectTypeOf<Task<number, NotFound>>().not.toEqualTypeOf<Task<number, Offline>>();
  });

  it("is neither a promise nor a Result", () => {
    expectTypeOf(count).not.toHaveProperty("then");
    expectTypeOf(count).not.toExtend<Result<number, NotFound>>();
    expectTypeOf(ok(1)).not.toExtend<Task<number>>();
  });

  it("stays callable as a union", () => {
    const union = coin() ? count : coin() ? label : Task.err("Busy");
    type Errors = NotFound | Offline | "Busy";
    expectTypeOf(union.map((value) => [value])).toEqualTypeOf<Task<(number | string)[], Errors>>();
    expectTypeOf(union.andThen(() => ok(true))).toEqualTypeOf<Task<boolean, Errors>>();
    expectTypeOf(union.catchTag("Busy", () => ok(0))).toEqualTypeOf<
      Task<number | string, NotFound | Offline>
    >();
    expectTypeOf(union.tap(String).retry({ times: 1 })).toEqualTypeOf<Task<number | string, Errors>>();
    expectTypeOf(union.run()).toEqualTypeOf<Promise<Result<number | string, Errors>>>();
  });
});

describe("transforming", () => {
  it("maps either side, keeping literal errors and awaiting nothing", () => {
    expectTypeOf(count.map(String)).toEqualTypeOf<Task<string, NotFound>>();
    expectTypeOf(count.map(async (n) => n)).toEqualTypeOf<Task<Promise<number>, NotFound>>();
    expectTypeOf(count.mapErr(() => "Gone")).toEqualTypeOf<Task<number, "Gone">>();
    expectTypeOf(count.mapBoth(String, (error) => error.id)).toEqualTypeOf<Task<string, string>>();
    expectTypeOf(count.toVoid()).toEqualTypeOf<Task<void, NotFound>>();
    // @ts-expect-error -- the value is a number
    void count.map((text: string) => text);
  });

  it("unites the branches of a callback", () => {
    const next = count.andThen((n) => {
      if (n === 0) return err("Zero");
      if (n === 1) return label;
      if (n === 2) return Promise.resolve(coin() ? ok(true) : err("Late"));
      return Task.err("Big");
    });
    expectTypeOf(next).toEqualTypeOf<Task<string | boolean, NotFound | Offline | "Zero" | "Late" | "Big">>();
    expectTypeOf(count.orElse(() => (coin() ? label : ok(null)))).toEqualTypeOf<
      Task<number | string | null, Offline>
    >();
    expectTypeOf(count.check(async (n) => (n > 0 ? ok("x") : err("Low")))).toEqualTypeOf<
      Task<number, NotFound | "Low">
    >();
  });

  it("refuses a plain value or a promise of one as a continuation", () => {
    // @ts-expect-error -- use map
    void count.andThen((n) => n + 1);
    // @ts-expect-error -- use Task.try
    void count.andThen(async (n) => n + 1);
    // @ts-expect-error -- wrap it in ok
    void count.orElse(() => 0);
    // @ts-expect-error -- use filter
    void count.check((n) => n > 0);
  });

  it("takes a Task or a Result as a value, but no promise", () => {
    expectTypeOf(count.and(label)).toEqualTypeOf<Task<string, NotFound | Offline>>();
    expectTypeOf(count.or(ok("x"))).toEqualTypeOf<Task<number | string>>();
    expectTypeOf(count.zip(label)).toEqualTypeOf<Task<[number, string], NotFound | Offline>>();
    // @ts-expect-error -- a promise has already started
    expectTypeOf(() => count.and(Promise.resolve(ok(1)))).toBeFunction();
  });

  it("flattens one layer", () => {
    expectTypeOf(count.map(() => label).flatten()).toEqualTypeOf<Task<string, NotFound | Offline>>();
    expectTypeOf(Task.ok(ok(label)).flatten()).toEqualTypeOf<Task<Task<string, Offline>>>();
    // @ts-expect-error -- there is no inner layer
    void count.flatten();
  });

  it("narrows in filter", () => {
    const mixed = Task.ok<string | number>(1);
    expectTypeOf(mixed.filter((x): x is string => typeof x === "string", "NotText")).toEqualTypeOf<
      Task<string, "NotText">
    >();
    expectTypeOf(count.filter(coin, (n) => new Offline({ cause: n }))).toEqualTypeOf<
      Task<number, NotFound | Offline>
    >();
  });

  it("takes a caught tag out of the union", () => {
    expectTypeOf(either.catchTag("NotFound", (error) => ok(error.id))).toEqualTypeOf<
      Task<number | string, Offline | "Busy">
    >();
    // @ts-expect-error -- no such tag
    void either.catchTag("Other", () => ok(0));
  });
});

describe("controlling", () => {
  it("adds and removes errors", () => {
    expectTypeOf(count.timeout(1)).toEqualTypeOf<Task<number, NotFound | TimedOut>>();
    expectTypeOf(count.catchThrown()).toEqualTypeOf<Task<number, NotFound | Thrown>>();
    expectTypeOf(count.catchThrown(() => "Bug")).toEqualTypeOf<Task<number, NotFound | "Bug">>();
    expectTypeOf(count.orThrow()).toEqualTypeOf<Task<number>>();
    expectTypeOf(count.result()).toEqualTypeOf<Task<Result<number, NotFound>>>();
    expectTypeOf(count.shield().abandonable()).toEqualTypeOf<Task<number, NotFound>>();
  });

  it("does not let an annotation hide the Thrown of catchThrown", () => {
    // @ts-expect-error -- without a function the error is a Thrown
    const hidden: Task<number, NotFound> = count.catchThrown();
    expectTypeOf(hidden).toBeObject();
  });

  it("gives retry's callbacks the error", () => {
    void count.retry({
      times: 1,
      delay: (retry, error) => retry + error.id.length,
      when: (error, retry) => error.id.length > retry,
    });
    // @ts-expect-error -- times is required
    expectTypeOf(() => count.retry({ delay: 1 })).toBeFunction();
  });

  it("types a run, a start and a fork", () => {
    const running = count.start({ signal: undefined });
    expectTypeOf(running).toEqualTypeOf<Running<number, NotFound>>();
    expectTypeOf(running.exit).toEqualTypeOf<Promise<Exit<number, NotFound>>>();
    expectTypeOf(running.cancel()).toEqualTypeOf<Promise<Exit<number, NotFound>>>();
    expectTypeOf(running.join()).toEqualTypeOf<Task<number, NotFound>>();
    expectTypeOf(running).toExtend<AsyncDisposable>();
    expectTypeOf(count.fork()).toEqualTypeOf<Task<Running<number, NotFound>>>();
    // @ts-expect-error -- the signal goes in an object
    expectTypeOf(() => count.run(new AbortController().signal)).toBeFunction();
  });
});

describe("cleanup and tap callbacks", () => {
  it("may return anything that cannot fail", () => {
    const same = count
      .tap(() => undefined)
      .tap(console.log)
      .tap((n) => new Map([[n, n]]))
      .tap(async (n) => n)
      .tap(() => JSON.parse("1") as unknown)
      // eslint-disable-next-line @typescript-eslint/no-unsafe-return -- the point of this line
      .tap(() => JSON.parse("1"))
      .tap(() => null)
      .tap(() => ({ ok: false, error: "plain data" }))
      .tap(() => [label])
      .tap(() => (coin() ? Task.sleep(1) : undefined))
      .tapErr(() => ok(1))
      .tapIf(coin, () => label.orThrow())
      .tapErrIf(coin, () => label.result())
      .onCancel(() => {
        throw new Error("never returns");
      })
      .finally((exit) => expectTypeOf(exit).toEqualTypeOf<Exit<number, NotFound>>());
    expectTypeOf(same).toEqualTypeOf<Task<number, NotFound>>();
  });

  it("may not return a Task or a Result that can fail", () => {
    // @ts-expect-error -- it can fail
    void count.tap(() => label);
    // @ts-expect-error -- it can fail
    void count.tapErr(() => err("bad"));
    // @ts-expect-error -- one branch can fail
    void count.tapIf(coin, () => (coin() ? label : undefined));
    // @ts-expect-error -- one branch can fail
    void count.tapErrIf(coin, () => (coin() ? ok(1) : err("bad")));
    // @ts-expect-error -- it can fail
    void count.finally(() => Task.try(() => 1));
    // @ts-expect-error -- it can fail
    void count.onCancel(() => Task.sleep(1).timeout(1));
    // @ts-expect-error -- it can fail
    void Task.defer(() => label);
    // @ts-expect-error -- it can fail
    void Task.use(count, () => label);
  });
});

describe("inside a generic function", () => {
  it("keeps T and E through the methods", () => {
    const guarded = <T, E>(task: Task<T, E>): Task<T, E | TimedOut> =>
      task.timeout(1).retry({ times: 1 }).tap(String).finally(String).shield();
    const pair = <T, E>(task: Task<T, E>): Task<[T, T[]], E> => task.zip(task.map((value) => [value]));
    const bind = <T, U, E, F>(task: Task<T, E>, f: (value: T) => Task<U, F>): Task<U, E | F> =>
      task.andThen(f);
    const lift = <T, E>(result: Result<T, E>): Task<T, E> => Task.ok().and(result);
    const run = <T, E>(task: Task<T, E>): Promise<Result<T, E>> => task.run();
    const boxed = <T, E>(task: Task<T, E>): Task<T, { error: E }> => task.mapErr((error) => ({ error }));
    const joined = <T, E>(task: Task<T, E>): Task<T, E> => task.fork().andThen((child) => child.join());
    const flat = <T, E>(task: Task<Task<T, E>, E>): Task<T, E> => task.flatten();
    expectTypeOf(guarded(count)).toEqualTypeOf<Task<number, NotFound | TimedOut>>();
    expectTypeOf([pair, bind, lift, run, boxed, joined, flat]).toBeArray();
  });

  it("lets a cleanup return a generic value, or a Task of one", () => {
    const observe = <T, E, U>(task: Task<T, E>, look: (value: T) => U, after: Task<U>): Task<T, E> =>
      task
        .tap(look)
        .tap((value) => value)
        .tap(async (value) => look(value))
        .finally(() => after);
    expectTypeOf(observe(count, String, Task.ok("a"))).toEqualTypeOf<Task<number, NotFound>>();
    // @ts-expect-error -- E may be an error
    expectTypeOf(<T, E>(task: Task<T, E>) => task.finally(() => task)).toBeFunction();
  });
});
