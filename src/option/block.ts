import { advance, type Body, type BodyRun, isAsyncRun, openBody, prepareBody } from "../core/generator.js";
import { isOption, isResult } from "../core/kind.js";
import type { AnyOption, SomeOf } from "../core/types.js";
import { misuse } from "../errors/misuse.js";
import type { Option } from "../index.js";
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

export function gen<O extends AnyOption>(body: () => Generator<None, O, unknown>): Option<SomeOf<O>>;
export function gen(body: Body): AnyOption {
  const native = prepareBody("Option.gen", body);
  return runBlock("Option.gen", openBody("Option.gen", body, native, undefined, []), native);
}

export function fn<This, Args extends unknown[], O extends AnyOption>(
  body: (this: This, ...args: Args) => Generator<None, O, unknown>,
): (this: This, ...args: Args) => Option<SomeOf<O>>;
export function fn(body: Body): Body {
  const native = prepareBody("Option.fn", body);
  return function (...args) {
    return runBlock("Option.fn", openBody("Option.fn", body, native, this, args), native);
  };
}
