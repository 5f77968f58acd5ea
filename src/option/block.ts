import {
  advance,
  type Body,
  bodyOf,
  type BodyRun,
  isAsyncRun,
  openBody,
  prepareBody,
  selfOf,
} from "../core/generator.js";
import { isOption, isResult } from "../core/kind.js";
import type { AnyOption, SomeOf } from "../core/types.js";
import { misuse } from "../core/misuse.js";
import type { Option } from "../core/names.js";
import type { None } from "./types.js";

function runBlock(where: string, run: BodyRun, native: boolean): AnyOption {
  if (!native && isAsyncRun(run)) {
    throw misuse(where, "a synchronous body", run, "Use Result.gen or Task.gen, with okOr on each Option.");
  }
  const { done, value } = advance(run, native);
  if (done) {
    if (isOption(value)) return value;
    throw misuse(where, "the body to return an Option", value, "Write return some(value) or return none().");
  }
  for (let closing = run.return(undefined); !closing.done;) closing = run.return(undefined);
  if (isOption(value) && !value.some) return value;
  const advice = isResult(value) ? "Write yield* Option.fromResult(result)." : "Write yield* with its star.";
  throw misuse(where, "yield* on an Option", value, advice);
}

/**
 * Runs a block at once. In it, `yield*` unwraps a Some, or leaves the block with a None.
 *
 * The body is synchronous and returns an Option. For a block that runs often, `Option.fn` is faster.
 *
 * @example
 * ```ts
 * const add = (a: Option<number>, b: Option<number>) =>
 *   Option.gen(function* () {
 *     return some((yield* a) + (yield* b));
 *   });
 * add(some(1), some(2)); // => Some(3)
 * add(some(1), none()); // => None
 * ```
 */
export function gen<O extends AnyOption>(body: () => Generator<None, O, unknown>): Option<SomeOf<O>>;
/**
 * Runs a block at once, with `self` as its `this`: the form for a class's methods.
 *
 * @example
 * ```ts
 * class Prices {
 *   cents = new Map([["tea", 250]]);
 *   inEuros(sku: string) {
 *     return Option.gen(this, function* () {
 *       return some((yield* Option.fromNullable(this.cents.get(sku))) / 100);
 *     });
 *   }
 * }
 * new Prices().inEuros("tea"); // => Some(2.5)
 * new Prices().inEuros("jam"); // => None
 * ```
 */
export function gen<This, O extends AnyOption>(
  self: This,
  body: (this: This) => Generator<None, O, unknown>,
): Option<SomeOf<O>>;
export function gen(first: unknown, second?: unknown): AnyOption {
  const body = bodyOf(first, second);
  const native = prepareBody("Option.gen", body);
  return runBlock("Option.gen", openBody("Option.gen", body, native, selfOf(first, second), []), native);
}

/**
 * Makes a function from a block. In it, `yield*` unwraps a Some, or leaves the block with a None.
 *
 * The body is synchronous and returns an Option. The function has its parameters, generics and `this`.
 *
 * @example
 * ```ts
 * const domainOf = Option.fn(function* (email: string) {
 *   const domain = yield* Option.fromNullable(email.split("@")[1]);
 *   return some(domain.toLowerCase());
 * });
 * domainOf("ada@Example.com"); // => Some("example.com")
 * domainOf("ada"); // => None
 * ```
 */
export function fn<This, O extends AnyOption, Args extends unknown[] = never[]>(
  body: (this: This, ...args: Args) => Generator<None, O, unknown>,
): (this: This, ...args: Args) => Option<SomeOf<O>>;
export function fn(body: Body): Body {
  const native = prepareBody("Option.fn", body);
  return function (...args) {
    return runBlock("Option.fn", openBody("Option.fn", body, native, this, args), native);
  };
}
