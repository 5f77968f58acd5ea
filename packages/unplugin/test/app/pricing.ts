import { err, ok, Option, requireTrue, Result, some, Task } from "tworail";

const PRICES = new Map([
  ["thé", 450],
  ["cake", 300],
]);

export const parseLine = Option.fn(function* (line: string) {
  const [, count = "", item = ""] = yield* Option.fromNullable(/^(\d+) (.+)$/.exec(line));
  return some({ count: Number(count), item });
});

function priceOf(item: string): Result<number, "Unknown"> {
  if (item === "crash") throw new Error("The price list is broken.");
  const price = PRICES.get(item);
  return price === undefined ? err("Unknown") : ok(price);
}

export const totalOf = Result.fn(function* (lines: readonly string[]) {
  let total = 0;
  for (const line of lines) {
    const { count, item } = yield* parseLine(line).okOr("Unreadable");
    total += Math.max(
      0,
      count * (yield* priceOf(item)), // The stack points here.
    );
  }
  return ok(total);
});

export class Till {
  limit = 2_000;
  readonly log: string[] = [];

  charge(lines: readonly string[]) {
    const { limit, log } = this;
    return Result.gen(async function* () {
      using receipt = { [Symbol.dispose]: () => log.push("closed") };
      const total = yield* await Promise.resolve(totalOf(lines));
      yield* requireTrue(total <= limit && Symbol.dispose in receipt, "OverLimit");
      return ok(total);
    });
  }
}

export const audit = Task.fn(function* () {
  return ok(yield* ok(new Error().stack));
});

const parseNothing = function* () {
  return ok();
};
export const unlisted = Result.fn(parseNothing);
