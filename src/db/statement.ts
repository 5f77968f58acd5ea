// How `injectFaults` knows the step of a `query` or a `maybeOne` from any other `Task.from`.
import type { StepContext } from "../index.js";

/** Every copy of the package shares this key. */
export const STATEMENT: unique symbol = Symbol.for("tworail.statement");

/** The function of a step that sends a statement. */
export interface MarkedStep {
  readonly [STATEMENT]: {
    readonly where: string;
    readonly send: unknown;
    /** Makes the same step with another function in place of `send`. */
    readonly sending: (send: () => PromiseLike<never>) => (context: StepContext) => unknown;
  };
}
