// The same two programs in each library that can write them. Each exports what it computed.

export const PROGRAMS = [
  {
    title: "`ok`, `err`, `map` and `andThen`",
    budget: 1_600,
    expected: 11,
    sources: {
      tworail: `
        import { err, ok } from "tworail";
        const half = (n) => (n % 2 ? err("Odd") : ok(n / 2));
        export default ok(21).map((n) => n + 1).andThen(half).value;`,
      neverthrow: `
        import { err, ok } from "neverthrow";
        const half = (n) => (n % 2 ? err("Odd") : ok(n / 2));
        export default ok(21).map((n) => n + 1).andThen(half).value;`,
      "better-result": `
        import { Result } from "better-result";
        const half = (n) => (n % 2 ? Result.err("Odd") : Result.ok(n / 2));
        export default Result.ok(21).map((n) => n + 1).andThen(half).value;`,
      "true-myth": `
        import { err, ok } from "true-myth/result";
        const half = (n) => (n % 2 ? err("Odd") : ok(n / 2));
        export default ok(21).map((n) => n + 1).andThen(half).value;`,
      effect: `
        import { fail, flatMap, map, succeed } from "effect/Result";
        const half = (n) => (n % 2 ? fail("Odd") : succeed(n / 2));
        export default flatMap(map(succeed(21), (n) => n + 1), half).success;`,
    },
  },
  {
    title: "`Task.gen`, `try`, `retry`, `timeout` and `traverse`",
    budget: 13_000,
    // The budget is not met, so CI holds the size where it is.
    ceiling: 14_300,
    expected: [2, 4, 6],
    sources: {
      tworail: `
        import { ok, Task } from "tworail";
        const load = (n) => Task.try(async () => n * 2).timeout(1000).retry({ times: 3 });
        const main = Task.gen(function* () {
          return ok(yield* Task.traverse([1, 2, 3], load, { concurrency: 2 }));
        });
        export default (await main.run()).value;`,
      effect: `
        import * as Effect from "effect/Effect";
        const load = (n) => Effect.retry(Effect.timeout(Effect.tryPromise(async () => n * 2), 1000), { times: 3 });
        const main = Effect.gen(function* () {
          return yield* Effect.forEach([1, 2, 3], load, { concurrency: 2 });
        });
        export default await Effect.runPromise(main);`,
    },
  },
];
