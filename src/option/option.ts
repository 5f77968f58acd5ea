import { INSPECT, KIND } from "../core/kind.js";
import { force } from "../core/lazy.js";
import type { AnyResult } from "../core/types.js";
import { Unwrapping } from "../core/unwrapping.js";
import { describe } from "../core/describe.js";
import { plainFields } from "../errors/plain.js";
import { err, failUnwrap, ok } from "../result/result.js";
import type { None, Some } from "./types.js";

type Callback<Returned = unknown> = (value: unknown) => Returned;

/** Both branches share this class, so a call site sees one method. `OptionMethods` gives it its types. */
class Option {
  declare readonly some: boolean;
  declare readonly value: unknown;

  constructor(isSome: boolean, value?: unknown) {
    this.some = isSome;
    if (isSome) this.value = value;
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
  andThen(f: Callback<Option>): Option {
    return this.some ? f(this.value) : this;
  }
  orElse(f: () => Option): Option {
    return this.some ? this : f();
  }
  and(other: Option): Option {
    return this.some ? other : this;
  }
  or(other: Option): Option {
    return this.some ? this : other;
  }
  zip(other: Option): Option {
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
    return this.some ? `Some(${describe(this.value)})` : "None";
  }
  [INSPECT](): string {
    return this.toString();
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
