import {
  advance,
  type Body,
  bodyOf,
  type BodyRun,
  openBody,
  prepareBody,
  selfOf,
} from "../core/generator.js";
import { isOption, isResult, isTask, isThenable } from "../core/kind.js";
import type { Advice, AnyResult } from "../core/types.js";
import { misuse } from "../core/misuse.js";
import { ok } from "./result.js";
import type { ResultBlockAdvice, ResultBlockRun, ResultOfBlock } from "./types.js";

type Step = IteratorResult<unknown, unknown>;

const NO_ARGUMENTS: unknown[] = [];

function runBlock(where: string, run: BodyRun, native: boolean): AnyResult | Promise<AnyResult> {
  // An Ok never suspends the body, so its first step is also its last.
  const step = advance(run, native);
  if (!native && isThenable(step)) return finishAsync(where, run as unknown as AsyncGenerator, step);
  if (step.done) return returned(where, step.value);
  const failure = step.value;
  // A `finally` that fails on the way out is left too, and the first failure stands.
  for (let closing = run.return(undefined); !closing.done;) closing = run.return(undefined);
  return yielded(where, failure);
}

async function finishAsync(
  where: string,
  run: AsyncGenerator,
  first: PromiseLike<unknown>,
): Promise<AnyResult> {
  const step = (await first) as Step;
  if (step.done) return returned(where, step.value);
  const failure = step.value;
  for (let closing = await run.return(undefined); !closing.done;) closing = await run.return(undefined);
  return yielded(where, failure);
}

function returned(where: string, value: unknown): AnyResult {
  if (isResult(value)) return value;
  if (value === undefined) return ok();
  const advice = isTask(value) ? "Use Task.gen to run Tasks." : "Write return ok(value).";
  throw misuse(where, "the body to return a Result or nothing", value, advice);
}

function yielded(where: string, value: unknown): AnyResult {
  if (isResult(value) && !value.ok) return value;
  const advice = isTask(value)
    ? "Use Task.gen to run Tasks."
    : isOption(value)
      ? "Write yield* option.okOr(error)."
      : "Write yield* with its star, or yield* await for a promise in an async body.";
  throw misuse(where, "yield* on a Result", value, advice);
}

/**
 * Runs a block at once. In it, `yield*` unwraps an Ok, or leaves the block with an Err.
 *
 * The body returns a Result, or nothing for `ok()`. Leaving early runs its `finally` and `using`, but no
 * `catch`. An `async` body gives a promise, and may `yield* await`. For a block that runs often, `Result.fn`
 * is faster.
 *
 * @example
 * ```ts
 * const half = (n: number) => (n % 2 === 0 ? ok(n / 2) : err("Odd"));
 * const quarter = (n: number) =>
 *   Result.gen(function* () {
 *     return half(yield* half(n));
 *   });
 * quarter(8); // => Ok(2)
 * quarter(7); // => Err("Odd")
 * ```
 */
export function gen<Run extends ResultBlockRun | Advice<ResultBlockAdvice<Run>>>(
  body: () => Run,
): ResultOfBlock<Run>;
/**
 * Runs a block at once, with `self` as its `this`: the form for a class's methods.
 *
 * @example
 * ```ts
 * class Account {
 *   balance = 10;
 *   withdraw(amount: number) {
 *     return Result.gen(this, function* () {
 *       yield* requireTrue(amount <= this.balance, "Overdrawn");
 *       return ok((this.balance -= amount));
 *     });
 *   }
 * }
 * new Account().withdraw(4); // => Ok(6)
 * new Account().withdraw(11); // => Err("Overdrawn")
 * ```
 */
export function gen<This, Run extends ResultBlockRun | Advice<ResultBlockAdvice<Run>>>(
  self: This,
  body: (this: This) => Run,
): ResultOfBlock<Run>;
export function gen(first: unknown, second?: unknown): unknown {
  const body = bodyOf(first, second);
  const native = prepareBody("Result.gen", body);
  const run = openBody("Result.gen", body, native, selfOf(first, second), NO_ARGUMENTS);
  return runBlock("Result.gen", run, native);
}

// The default of `Args` lets a parameter take its type from its default value. The first overload keeps a
// needless `this: unknown` out of hovers.
/**
 * Makes a function from a block. In it, `yield*` unwraps an Ok, or leaves the block with an Err.
 *
 * The body returns a Result, or nothing for `ok()`. Leaving early runs its `finally` and `using`, but no
 * `catch`. An `async` body gives a function that returns a promise, and may `yield* await`.
 *
 * @example
 * ```ts
 * const divide = Result.fn(function* (a: number, b: number) {
 *   yield* requireTrue(b !== 0, "DivideByZero");
 *   return ok(a / b);
 * });
 * divide(6, 3); // => Ok(2)
 * divide(6, 0); // => Err("DivideByZero")
 * ```
 */
export function fn<
  Run extends ResultBlockRun | Advice<ResultBlockAdvice<Run>>,
  Args extends unknown[] = never[],
>(body: (this: void, ...args: Args) => Run): (...args: Args) => ResultOfBlock<Run>;
/**
 * Makes a method from a block that declares its `this`. In it, `yield*` unwraps an Ok, or leaves with an Err.
 *
 * @example
 * ```ts
 * const account = {
 *   balance: 10,
 *   withdraw: Result.fn(function* (this: { balance: number }, amount: number) {
 *     yield* requireTrue(amount <= this.balance, "Overdrawn");
 *     return ok((this.balance -= amount));
 *   }),
 * };
 * account.withdraw(4); // => Ok(6)
 * account.withdraw(7); // => Err("Overdrawn")
 * ```
 */
export function fn<
  This,
  Run extends ResultBlockRun | Advice<ResultBlockAdvice<Run>>,
  Args extends unknown[] = never[],
>(body: (this: This, ...args: Args) => Run): (this: This, ...args: Args) => ResultOfBlock<Run>;
export function fn(body: Body): Body {
  const native = prepareBody("Result.fn", body);
  return function (...args) {
    return runBlock("Result.fn", openBody("Result.fn", body, native, this, args), native);
  };
}
