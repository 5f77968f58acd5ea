import {
  Channel,
  type ChannelClosed,
  CircuitBreaker,
  type CircuitOpen,
  err,
  ok,
  Semaphore,
  TaggedError,
  Task,
  TaskCache,
} from "tworail";
import { describe, expectTypeOf, it } from "vitest";

class Offline extends TaggedError("Offline")<{ status: number }> {}

const count: Task<number, Offline> = Task.ok(1);

it("a Channel has one item type", () => {
  const channel = new Channel<number>(1);
  expectTypeOf(channel.send(1)).toEqualTypeOf<Task<void, ChannelClosed>>();
  expectTypeOf(channel.receive()).toEqualTypeOf<Task<number, ChannelClosed>>();
  expectTypeOf(channel).not.toExtend<Channel<number | string>>();
  // @ts-expect-error -- it takes numbers
  channel.trySend("one");
});

it("a Semaphore keeps the types of its Task", () => {
  expectTypeOf(new Semaphore(2).guard(count, { permits: 2 })).toEqualTypeOf<Task<number, Offline>>();
});

describe("a TaskCache", () => {
  it("joins the errors of its load's branches", () => {
    const cache = new TaskCache((id: string) => (id ? count : err("Empty")), {
      ttl: (value) => (expectTypeOf(value).toEqualTypeOf<number>(), value),
    });
    expectTypeOf(cache).toEqualTypeOf<TaskCache<string, number, Offline | "Empty">>();
    expectTypeOf(cache.get("a")).toEqualTypeOf<Task<number, Offline | "Empty">>();
    // @ts-expect-error -- it needs a key
    cache.get();
    // @ts-expect-error -- its values are numbers
    cache.delete("a", "one");
  });

  it("needs no key if its load takes none", () => {
    const cache = new TaskCache(() => count);
    expectTypeOf(cache.get()).toEqualTypeOf<Task<number, Offline>>();
    cache.delete();
    cache.delete(undefined, 1);
    // @ts-expect-error -- it takes no key
    cache.get("a");
  });

  it("takes type arguments, and only a load that gives a Task or a Result", () => {
    expectTypeOf(new TaskCache<string, number, Offline>(() => count)).toEqualTypeOf<
      TaskCache<string, number, Offline>
    >();
    expectTypeOf(new TaskCache<string, number>((id) => ok(id.length))).toEqualTypeOf<
      TaskCache<string, number>
    >();
    // @ts-expect-error -- a plain value is not a Task
    new TaskCache(() => 1);
  });
});

describe("a CircuitBreaker", () => {
  const options = { failures: 1, cooldown: 1 };

  it("adds CircuitOpen to the errors", () => {
    const breaker = new CircuitBreaker(options);
    expectTypeOf(breaker.guard(count)).toEqualTypeOf<Task<number, Offline | CircuitOpen>>();
    expectTypeOf(breaker.state).toEqualTypeOf<"closed" | "open" | "half-open">();
    expectTypeOf<CircuitOpen["ms"]>().toEqualTypeOf<number>();
  });

  it("guards only Tasks whose errors its `when` takes", () => {
    const breaker = new CircuitBreaker({ ...options, when: (error: Offline) => error.status >= 500 });
    expectTypeOf(breaker.guard(count)).toEqualTypeOf<Task<number, Offline | CircuitOpen>>();
    // @ts-expect-error -- `when` cannot take a TimedOut
    breaker.guard(count.timeout(1));
    new CircuitBreaker({ ...options, when: Offline.is }).guard(count.timeout(1));
    // @ts-expect-error -- a test cannot be async
    new CircuitBreaker({ ...options, when: () => Promise.resolve(true) });
  });
});
