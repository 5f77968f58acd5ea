// The public types that the runtime itself makes values of.

/**
 * How a run, a Task or a scope ended: with a value, an Err, a defect or a cancellation.
 *
 * @example
 * ```ts
 * const exit: Exit<never, "bad"> = await Task.err("bad").start().exit;
 * exit; // => {kind: "err", error: "bad"}
 * ```
 */
export type Exit<T = unknown, E = unknown> =
  | { readonly kind: "ok"; readonly value: T }
  | { readonly kind: "err"; readonly error: E }
  | { readonly kind: "thrown"; readonly cause: unknown }
  | { readonly kind: "cancelled"; readonly reason: unknown };

/** What the function of a step is given. */
export interface StepContext {
  /** Aborts if the step is cancelled. A step that reads it is waited for; one that does not is left behind. */
  readonly signal: AbortSignal;
}
