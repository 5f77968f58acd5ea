// These two only let the compiler find the modules that are augmented below. They reach neither build nor its types.
import type {} from "@jest/globals";
import type {} from "vitest";
import { judge, OPTION, RESULT } from "./judge.js";

export { injectFaults } from "./faults/inject-faults.js";
export type { FaultScenario, InjectFaultsOptions } from "./faults/types.js";

/** The matchers as `expect(value)` offers them. `R` is what the test runner's own matchers return. */
export interface TworailMatchers<R> {
  /**
   * Passes for an Ok. Given an argument, even `undefined`, the value must also equal it.
   *
   * @example
   * ```ts
   * import { matchers } from "tworail/testing";
   * import { expect } from "vitest";
   *
   * expect.extend(matchers);
   * expect(ok({ id: 7 })).toBeOk({ id: expect.any(Number) });
   * expect(err("NotFound")).not.toBeOk();
   * ```
   */
  toBeOk(expected?: unknown): R;

  /**
   * Passes for an Err. Given an argument, the error must also equal it. Errors must agree in name, message and
   * fields, and in `cause` if the expected one has any.
   *
   * @example
   * ```ts
   * import { matchers } from "tworail/testing";
   * import { expect } from "vitest";
   *
   * class NotFound extends TaggedError("NotFound")<{ id: number }> {}
   *
   * expect.extend(matchers);
   * expect(err(new NotFound({ id: 7 }))).toBeErr(new NotFound({ id: 7 }));
   * expect(err(new NotFound({ id: 7 }))).not.toBeErr(new NotFound({ id: 8 }));
   * ```
   */
  toBeErr(expected?: unknown): R;

  /**
   * Passes for a Some. Given an argument, even `undefined`, the value must also equal it.
   *
   * @example
   * ```ts
   * import { matchers } from "tworail/testing";
   * import { expect } from "vitest";
   *
   * expect.extend(matchers);
   * expect(some(1)).toBeSome(1);
   * expect(none()).not.toBeSome();
   * ```
   */
  toBeSome(expected?: unknown): R;

  /**
   * Passes for None.
   *
   * @example
   * ```ts
   * import { matchers } from "tworail/testing";
   * import { expect } from "vitest";
   *
   * expect.extend(matchers);
   * expect(Option.fromNullable(null)).toBeNone();
   * expect(some(null)).not.toBeNone();
   * ```
   */
  toBeNone(): R;
}

/** A matcher as `expect.extend` takes it. Only a test runner can call it. */
export type MatcherFunction = (
  received: unknown,
  ...expected: unknown[]
) => { pass: boolean; message: () => string };

/**
 * `toBeOk`, `toBeErr`, `toBeSome` and `toBeNone`, for `expect.extend` in Vitest, Jest and `bun:test`. Importing
 * this module also adds their types to the first two. A value of the wrong sort, such as a Task or a promise, fails with
 * or without `.not`.
 *
 * @example
 * ```ts
 * import { matchers } from "tworail/testing";
 * import { expect } from "vitest";
 *
 * expect.extend(matchers);
 * expect(ok(2)).toBeOk(2);
 * await expect(Task.err("Offline").run()).resolves.toBeErr("Offline");
 * expect([ok(1), none()]).toEqual([expect.toBeOk(1), expect.toBeNone()]);
 * ```
 */
export const matchers: Readonly<Record<keyof TworailMatchers<void>, MatcherFunction>> = {
  toBeOk(received, ...expected) {
    return judge(this, RESULT, "Ok", received, expected);
  },
  toBeErr(received, ...expected) {
    return judge(this, RESULT, "Err", received, expected);
  },
  toBeSome(received, ...expected) {
    return judge(this, OPTION, "Some", received, expected);
  },
  toBeNone(received, ...expected) {
    return judge(this, OPTION, "None", received, expected);
  },
};

// In a declaration file, augmenting a module that is not installed is no error, so a user needs only one runner.
/* eslint-disable @typescript-eslint/no-empty-object-type, @typescript-eslint/no-namespace -- declaration merging */

declare global {
  // The globals of @types/jest.
  namespace jest {
    interface Matchers<R> extends TworailMatchers<R> {}
    interface Expect extends TworailMatchers<unknown> {}
    interface InverseAsymmetricMatchers extends TworailMatchers<unknown> {}
  }
}

// The package behind @jest/globals.
declare module "expect" {
  interface Matchers<R> extends TworailMatchers<R> {}
  interface AsymmetricMatchers extends TworailMatchers<unknown> {}
}

// An augmentation must repeat an interface's type parameters or have none, and those of Vitest 4 and 5 differ.
// So what a matcher returns is read from one of Vitest's own.
type Outcome<Assertion> = Assertion extends { toBeNull(): infer R } ? R : void;

declare module "vitest" {
  // Methods, unlike properties, may be declared twice, as they are where a project loads both builds.
  interface Assertion {
    /** Passes for an Ok. Given an argument, even `undefined`, the value must also equal it. */
    toBeOk(expected?: unknown): Outcome<this>;
    /** Passes for an Err. Given an argument, the error must also equal it. */
    toBeErr(expected?: unknown): Outcome<this>;
    /** Passes for a Some. Given an argument, even `undefined`, the value must also equal it. */
    toBeSome(expected?: unknown): Outcome<this>;
    /** Passes for None. */
    toBeNone(): Outcome<this>;
  }
  interface AsymmetricMatchersContaining extends TworailMatchers<unknown> {}
}
