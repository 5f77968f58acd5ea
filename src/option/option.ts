import type { Implementation } from "../core/implementation.js";
import { type Inspection, showPayload } from "../core/inspect.js";
import { INSPECT, KIND } from "../core/kind.js";
import { force } from "../core/lazy.js";
import type { AnyOption, AnyResult } from "../core/types.js";
import { Unwrapping } from "../core/unwrapping.js";
import { plainFields } from "../errors/plain.js";
import { err, failUnwrap, ok } from "../result/result.js";
import type { None, OptionMethods, Some } from "./types.js";

// `OptionMethods` gives the value its type. Here it is `never`, which every callback takes.
type Callback<Returned = unknown> = (value: never) => Returned;

/** Both branches share this class, so a call site sees one method. */
class Option implements Implementation<OptionMethods> {
  declare readonly some: boolean;
  declare readonly value: never;

  constructor(isSome: boolean, value?: unknown) {
    this.some = isSome;
    if (isSome) this.value = value as never;
  }

  isSome(): boolean {
    return this.some;
  }
  isNone(): boolean {
    return !this.some;
  }
  map(f: Callback): Option {
    return this.some ? new Option(true, f(this.value)) : this;
  }
  andThen(f: Callback<AnyOption>): unknown {
    return this.some ? f(this.value) : this;
  }
  orElse(f: () => AnyOption): unknown {
    return this.some ? this : f();
  }
  and(other: AnyOption): unknown {
    return this.some ? other : this;
  }
  or(other: AnyOption): unknown {
    return this.some ? this : other;
  }
  zip(other: AnyOption): unknown {
    return this.some ? other.map((value) => [this.value, value]) : this;
  }
  flatten(): unknown {
    return this.some ? this.value : this;
  }
  filter(test: Callback): Option {
    return !this.some || test(this.value) ? this : new Option(false);
  }
  tap(f: Callback): this {
    if (this.some) f(this.value);
    return this;
  }
  match(cases: { some: Callback; none: () => unknown }): unknown {
    return this.some ? cases.some(this.value) : cases.none();
  }
  mapOr(fallback: unknown, f: Callback): unknown {
    return this.some ? f(this.value) : fallback;
  }
  unwrapOr(fallback: unknown): unknown {
    return this.some ? this.value : fallback;
  }
  unwrapOrElse(f: () => unknown): unknown {
    return this.some ? this.value : f();
  }
  unwrap(): unknown {
    return this.expect("Expected Some");
  }
  expect(message: string): unknown {
    return this.some ? this.value : failUnwrap(message, this, undefined);
  }
  okOr(error: unknown): AnyResult {
    return this.some ? ok(this.value) : err(force("okOr", error));
  }
  toJSON(): object {
    return plainFields(this);
  }
  toString(): string {
    return this[INSPECT]();
  }
  [INSPECT](...how: Inspection): string {
    return this.some ? `Some(${showPayload(this.value, how)})` : "None";
  }
  [Symbol.iterator](): Unwrapping {
    return new Unwrapping(this.value, this.some ? undefined : this);
  }
}
Object.assign(Option.prototype, { [KIND]: "Option" });

/**
 * Makes a Some of any value, `null` and `undefined` too. To make those a None, use `Option.fromNullable`.
 *
 * @example
 * ```ts
 * some(1); // => Some(1)
 * some(null); // => Some(null)
 * ```
 */
export function some<T>(value: T): Some<T>;
export function some(value: unknown): unknown {
  return new Option(true, value);
}

/**
 * Makes a None. Test for one with `some` or `isNone()`, not with `===`.
 *
 * @example
 * ```ts
 * const root = (n: number) => (n < 0 ? none() : some(Math.sqrt(n)));
 * root(-1); // => None
 * root(9); // => Some(3)
 * ```
 */
export function none(): None;
export function none(): unknown {
  return new Option(false);
}
