import { setImmediate } from "node:timers/promises";
import { err, ok, Result } from "tworail";
import { describe, expect, expectTypeOf, it } from "vitest";
import { bad, thrownBy, two, unreachable } from "./fixtures.js";

const defect = new Error("defect");

describe("a synchronous block", () => {
  it("unwraps each Ok and gives the Result that the body returns", () => {
    const sum = Result.gen(function* () {
      return ok((yield* two) + (yield* two));
    });
    expect(sum).toStrictEqual(ok(4));
    expect(
      Result.gen(function* () {
        return bad;
      }),
    ).toBe(bad);
  });

  it("gives ok() where the body returns nothing", () => {
    expect(
      Result.gen(function* () {
        yield* two;
      }),
    ).toStrictEqual(ok());
  });

  it("leaves at the first Err, which no catch sees", () => {
    const result = Result.gen(function* () {
      try {
        yield* bad;
      } catch {
        return ok("caught");
      }
      return ok("went on");
    });
    expect(result).toBe(bad);
  });

  it.each([undefined, null, 0, ""])("leaves at an Err that holds %o", (error) => {
    expect(
      Result.gen(function* () {
        return ok(yield* err(error));
      }),
    ).toStrictEqual(err(error));
  });

  it("lets a defect through unchanged", () => {
    expect(
      thrownBy(() =>
        Result.gen(function* () {
          throw defect;
        }),
      ),
    ).toBe(defect);
  });

  it("runs a finally to its end, and keeps the first failure", () => {
    const log: unknown[] = [];
    const result = Result.gen(function* () {
      try {
        try {
          yield* bad;
        } finally {
          log.push(yield* two);
          yield* err("second");
          log.push("after the second failure");
        }
      } finally {
        log.push("outer");
      }
    });
    expect(result).toBe(bad);
    expect(log).toEqual([2, "outer"]);
  });

  it("throws what a closing finally throws", () => {
    const leave = Result.fn(function* () {
      try {
        yield* bad;
      } finally {
        unreachable();
      }
    });
    expect(leave).toThrow("This callback must not be called.");
  });

  it("disposes of what it uses, in reverse order", () => {
    const log: string[] = [];
    const open = (name: string) => ({ [Symbol.dispose]: () => log.push(name) });
    const result = Result.gen(function* () {
      using first = open("first");
      using second = open("second");
      yield* bad;
      return ok([first, second]);
    });
    expect([result, log]).toEqual([bad, ["second", "first"]]);
  });

  it("leaves from inside a bare generator, and closes it", () => {
    const log: string[] = [];
    function* step() {
      try {
        return yield* bad;
      } finally {
        log.push("closed");
      }
    }
    expect(
      Result.gen(function* () {
        return ok(yield* step());
      }),
    ).toBe(bad);
    expect(log).toEqual(["closed"]);
  });
});

describe("an async block", () => {
  it("starts at once, and unwraps Results and awaited ones", async () => {
    let started = false;
    const pending = Result.gen(async function* () {
      started = true;
      return ok((yield* two) + (yield* await Promise.resolve(two)));
    });
    expect(started).toBe(true);
    expect(pending).toBeInstanceOf(Promise);
    expect(await pending).toStrictEqual(ok(4));
    expect(
      await Result.gen(async function* () {
        yield* two;
      }),
    ).toStrictEqual(ok());
  });

  it("does not await a payload that is a promise", async () => {
    const promise = Promise.resolve(1);
    const held = await Result.gen(async function* () {
      return ok(yield* ok(promise));
    });
    const failed = await Result.gen(async function* () {
      yield* err(promise);
    });
    expect(held.unwrap()).toBe(promise);
    expect(failed.unwrapErr()).toBe(promise);
  });

  it("ends with the first failure only after every disposal and finally", async () => {
    const log: string[] = [];
    const close = async () => void log.push(await setImmediate("disposed"));
    const result = await Result.gen(async function* () {
      await using connection = { [Symbol.asyncDispose]: close };
      try {
        yield* bad;
        return ok(connection);
      } finally {
        log.push(yield* await setImmediate(ok("finally")));
        yield* err("second");
      }
    });
    expect(result).toBe(bad);
    expect(log).toEqual(["finally", "disposed"]);
  });

  it("rejects with a defect, unless the body catches it", async () => {
    await expect(
      Result.gen(async function* () {
        throw defect;
      }),
    ).rejects.toBe(defect);
    const caught = await Result.gen(async function* () {
      try {
        return ok(yield* await Promise.reject<typeof two>(defect));
      } catch (cause) {
        return err(cause);
      }
    });
    expect(caught.unwrapErr()).toBe(defect);
  });
});

describe("Result.gen with a this", () => {
  class Account {
    #balance = 10;
    withdraw(amount: Result<number, string>) {
      return Result.gen(this, function* () {
        const taken = yield* amount;
        return ok((this.#balance -= taken));
      });
    }
    withdrawLater(amount: Promise<Result<number, string>>) {
      return Result.gen(this, async function* () {
        const taken = yield* await amount;
        return ok((this.#balance -= taken));
      });
    }
  }

  it("runs a synchronous or an async body on it, typed", async () => {
    const account = new Account();
    expectTypeOf<ReturnType<Account["withdraw"]>>().toEqualTypeOf<Result<number, string>>();
    expectTypeOf<ReturnType<Account["withdrawLater"]>>().toEqualTypeOf<Promise<Result<number, string>>>();
    expect([account.withdraw(two), account.withdraw(bad)]).toStrictEqual([ok(8), bad]);
    expect(await account.withdrawLater(Promise.resolve(two))).toStrictEqual(ok(6));
    expect(await account.withdrawLater(Promise.resolve(bad))).toBe(bad);
  });

  it.each([Account, null, undefined, 0])(
    "takes %o as the this, as a static method does its class",
    (self) => {
      const result = Result.gen(self, function* () {
        return ok(this);
      });
      expect(result.unwrap()).toBe(self);
    },
  );

  it("does not take the index that map passes for a body", () => {
    const body = function* () {
      return two;
    };
    expect([body].map(Result.gen as (run: typeof body) => unknown)).toEqual([two]);
  });

  it("refuses a this with no body", () => {
    // @ts-expect-error The body is missing.
    expect(() => Result.gen(new Account())).toThrow("Result.gen: expected a generator function");
  });
});

describe("Result.fn", () => {
  it("passes on the arguments and this, at each call", async () => {
    const counter = {
      base: 100,
      add: Result.fn(function* (this: { base: number }, a: Result<number, string>, b = 1) {
        return ok(this.base + (yield* a) + b);
      }),
      addLater: Result.fn(async function* (this: { base: number }, a: Result<number, string>) {
        return ok(this.base + (yield* a));
      }),
    };
    expect([counter.add(two, 10), counter.add(bad), counter.add(two)]).toStrictEqual([ok(112), bad, ok(103)]);
    expect([await counter.addLater(two), await counter.addLater(bad)]).toStrictEqual([ok(102), bad]);
  });

  it("can call itself", () => {
    const sumTo: (n: number) => Result<number, never> = Result.fn(function* (n) {
      return ok(n === 0 ? 0 : n + (yield* sumTo(n - 1)));
    });
    expect(sumTo(100)).toStrictEqual(ok(5050));
  });

  it("differs from gen, whose body gets no arguments", () => {
    expect(
      Result.gen(function* (...args: unknown[]) {
        return ok(args);
      }),
    ).toStrictEqual(ok([]));
  });
});
