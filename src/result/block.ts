import { advance, type Body, type BodyRun, openBody, prepareBody } from "../core/generator.js";
import { isOption, isResult, isTask, isThenable } from "../core/kind.js";
import type { AnyResult, BlockValue, ErrOf } from "../core/types.js";
import { dropRejection, misuse } from "../errors/misuse.js";
import type { Result } from "../index.js";
import { ok } from "./result.js";
import type { Err } from "./types.js";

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
  dropRejection(value);
  const advice = isTask(value) ? "Use Task.gen to run Tasks." : "Write return ok(value).";
  throw misuse(where, "the body to return a Result or nothing", value, advice);
}

function yielded(where: string, value: unknown): AnyResult {
  if (isResult(value) && !value.ok) return value;
  dropRejection(value);
  const advice = isTask(value)
    ? "Use Task.gen to run Tasks."
    : isOption(value)
      ? "Write yield* option.okOr(error)."
      : "Write yield* with its star, or yield* await for a promise in an async body.";
  throw misuse(where, "yield* on a Result", value, advice);
}

export function gen<Y extends Err<unknown> = never, R extends AnyResult | void = void>(
  body: () => Generator<Y, R, unknown>,
): Result<BlockValue<R>, ErrOf<Y> | ErrOf<R>>;
export function gen<Y extends Err<unknown> = never, R extends AnyResult | void = void>(
  body: () => AsyncGenerator<Y, R, unknown>,
): Promise<Result<BlockValue<R>, ErrOf<Y> | ErrOf<R>>>;
export function gen(body: Body): unknown {
  const native = prepareBody("Result.gen", body);
  return runBlock("Result.gen", openBody("Result.gen", body, native, undefined, NO_ARGUMENTS), native);
}

export function fn<
  This,
  Args extends unknown[],
  Y extends Err<unknown> = never,
  R extends AnyResult | void = void,
>(
  body: (this: This, ...args: Args) => Generator<Y, R, unknown>,
): (this: This, ...args: Args) => Result<BlockValue<R>, ErrOf<Y> | ErrOf<R>>;
export function fn<
  This,
  Args extends unknown[],
  Y extends Err<unknown> = never,
  R extends AnyResult | void = void,
>(
  body: (this: This, ...args: Args) => AsyncGenerator<Y, R, unknown>,
): (this: This, ...args: Args) => Promise<Result<BlockValue<R>, ErrOf<Y> | ErrOf<R>>>;
export function fn(body: Body): Body {
  const native = prepareBody("Result.fn", body);
  return function (...args) {
    return runBlock("Result.fn", openBody("Result.fn", body, native, this, args), native);
  };
}
