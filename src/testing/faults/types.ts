import type { Exit, TaskLike } from "../../index.js";

/**
 * What the `setup` of `injectFaults` gives for one run.
 *
 * @example
 * ```ts
 * import type { FaultScenario } from "tworail/testing";
 * import { expect } from "vitest";
 *
 * const nap = (): FaultScenario<void, never> => ({
 *   task: Task.sleep(1),
 *   check: (exit) => expect(exit.kind).not.toBe("thrown"),
 * });
 * ```
 */
export interface FaultScenario<T = unknown, E = unknown> {
  /** The work to put faults into. It must take the same steps in every run, up to the fault. */
  readonly task: TaskLike<T, E>;
  /** Throws or rejects if the run has left something wrong. What it returns is otherwise ignored. */
  readonly check: (exit: Exit<T, E>) => unknown;
}

/**
 * The options of `injectFaults`.
 *
 * @example
 * ```ts
 * import type { InjectFaultsOptions } from "tworail/testing";
 *
 * const options: InjectFaultsOptions = { faults: ["cancel"], timeout: 500 };
 * ```
 */
export interface InjectFaultsOptions {
  /** The kinds of fault to inject. The default is both. */
  readonly faults?: readonly ("cancel" | "reject")[] | undefined;
  /** The most runs to make, 1,000 by default. A Task that needs more is refused. */
  readonly limit?: number | undefined;
  /** The number from a failure's message. It makes that one run, whatever `faults` and `limit` say. */
  readonly only?: number | undefined;
  /** How long a run may take, and then the steps that it left behind: 5,000 ms of real time by default. */
  readonly timeout?: number | undefined;
}
