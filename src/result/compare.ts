import { checkAnswer } from "../core/answer.js";
import { deepEqual } from "../core/deep-equal.js";
import { isResult } from "../core/kind.js";
import type { AnyResult, ErrOf, OkOf } from "../core/types.js";
import { checkFunction } from "../core/misuse.js";
import { notAResult } from "./expect-result.js";

type Comparison<Answer> = (a: unknown, b: unknown) => Answer;

function checkArguments(where: string, a: unknown, b: unknown, onOk: unknown, onErr: unknown): void {
  if (!isResult(a)) throw notAResult(where, a);
  if (!isResult(b)) throw notAResult(where, b);
  checkFunction(where, onOk);
  checkFunction(where, onErr);
}

/**
 * Whether two Results are on the same branch with equal payloads, as `onOk` and `onErr` judge them.
 *
 * By default Results, Options, arrays, plain objects and Dates are compared by content, cycles included, and
 * `NaN` equals itself. The rest, such as errors, Maps and class instances, is compared by `===`.
 *
 * @example
 * ```ts
 * Result.equals(ok({ ids: [1] }), ok({ ids: [1] })); // => true
 * Result.equals(ok(1), err(1)); // => false
 * ```
 */
export function equals<A extends AnyResult, B extends AnyResult>(
  a: A,
  b: B,
  onOk?: (a: OkOf<A>, b: OkOf<B>) => boolean,
  onErr?: (a: ErrOf<A>, b: ErrOf<B>) => boolean,
): boolean;
export function equals(
  a: AnyResult,
  b: AnyResult,
  onOk: Comparison<boolean> = deepEqual,
  onErr: Comparison<boolean> = deepEqual,
): boolean {
  checkArguments("Result.equals", a, b, onOk, onErr);
  return checkAnswer(
    "Result.equals",
    a.ok ? b.ok && onOk(a.value, b.value) : !b.ok && onErr(a.error, b.error),
  );
}

// `<` works on any two values, whatever its type says.
const byLessThan: Comparison<number> = (a, b) =>
  Number((b as number) < (a as number)) - Number((a as number) < (b as number));

/**
 * Orders two Results: an Err comes before an Ok, and payloads go by `onOk` and `onErr`, by default by `<`.
 *
 * @example
 * ```ts
 * Result.compare(ok(2), ok(1)); // => 1
 * Result.compare(err(9), ok(1)); // => -1
 * ```
 */
export function compare<A extends AnyResult, B extends AnyResult>(
  a: A,
  b: B,
  onOk?: (a: OkOf<A>, b: OkOf<B>) => number,
  onErr?: (a: ErrOf<A>, b: ErrOf<B>) => number,
): -1 | 0 | 1;
export function compare(
  a: AnyResult,
  b: AnyResult,
  onOk: Comparison<number> = byLessThan,
  onErr: Comparison<number> = byLessThan,
): -1 | 0 | 1 {
  checkArguments("Result.compare", a, b, onOk, onErr);
  const order = a.ok ? (b.ok ? onOk(a.value, b.value) : 1) : b.ok ? -1 : onErr(a.error, b.error);
  checkAnswer("Result.compare", order);
  return order < 0 ? -1 : order > 0 ? 1 : 0;
}
