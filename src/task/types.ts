import type { AnyResult, ErrOf, OkOf } from "../core/types.js";
import type { Result, Task } from "../index.js";

declare global {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- lets these types compile without the DOM's or Node's
  interface AbortSignal {}
}

/** A Task, or a Result, which is taken wherever a Task is. */
export type TaskLike<T = unknown, E = unknown> = Task<T, E> | Result<T, E>;

/** What a callback may return to continue a Task. */
export type Continuation = TaskLike | PromiseLike<AnyResult>;

/** How a run, a task or a scope ended. */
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

/** The options of `run` and `start`. */
export interface RunOptions {
  /** Cancels the run when it aborts. */
  readonly signal?: AbortSignal | null | undefined;
}

/** The options of the functions that combine Tasks. */
export interface ConcurrencyOptions {
  /** How many may run at once: a positive integer or `Infinity`. */
  readonly concurrency?: number | undefined;
}

/** The options of `retry`. Retries are numbered from 1. */
export interface RetryOptions<E> {
  /** How many more attempts may follow the first. */
  readonly times: number;
  /** The first wait in milliseconds, by default 0. A function's answer is used as it is, with no factor, cap or jitter. */
  readonly delay?: number | ((retry: number, error: E) => number) | undefined;
  /** What each wait is multiplied by to get the next, by default 1. */
  readonly factor?: number | undefined;
  /** The longest wait, in milliseconds. */
  readonly maxDelay?: number | undefined;
  /** Draws each wait at random between 0 and what it would have been. */
  readonly jitter?: boolean | undefined;
  /** Refuses a retry by returning false. */
  readonly when?: ((error: E, retry: number) => boolean) | undefined;
}

/** The options of a `RateLimit`. */
export interface RateLimitOptions {
  /** How many starts a window allows. */
  readonly limit: number;
  /** The length of the window, in milliseconds. */
  readonly per: number;
}

/** Rejects `X`, the return type of a cleanup or a `tap` callback, if it is a Task or a Result that can fail. */
export type Infallible<X> = 0 extends 1 & X
  ? unknown
  : [ErrOf<Extract<X, TaskLike>>] extends [never]
    ? unknown
    : { "A cleanup or tap callback cannot fail: handle its Err with orElse, result or orThrow": never };

/** A collection of Tasks with each member replaced by its Result. */
export type SettledResults<C> = C extends readonly unknown[]
  ? { -readonly [K in keyof C]: Result<OkOf<C[K]>, ErrOf<C[K]>> }
  : C extends Iterable<infer Member>
    ? Result<OkOf<Member>, ErrOf<Member>>[]
    : { -readonly [K in keyof C]: Result<OkOf<C[K]>, ErrOf<C[K]>> };

/** The part of an `EventTarget` that `Task.fromEvent` needs. */
export interface EventTargetLike<Event> {
  addEventListener(name: string, listener: (event: Event) => void): unknown;
  removeEventListener(name: string, listener: (event: Event) => void): unknown;
}

/** The part of an emitter that `Task.fromEvent` needs. */
export type EventEmitterLike = { on(name: never, listener: never): unknown } & (
  { off(name: never, listener: never): unknown } | { removeListener(name: never, listener: never): unknown }
);

/** `AsyncDisposable`, where the compiler's libraries know it. */
export type AsyncDisposer = SymbolConstructor extends { readonly asyncDispose: infer Key extends symbol }
  ? { [K in Key]: () => PromiseLike<void> }
  : object;

/** `Disposable` or `AsyncDisposable`, where the compiler's libraries know them. */
export type Disposer =
  | AsyncDisposer
  | (SymbolConstructor extends { readonly dispose: infer Key extends symbol }
      ? { [K in Key]: () => unknown }
      : object);

export interface Running<out T, out E = never> extends AsyncDisposer {
  readonly exit: Promise<Exit<T, E>>;
  cancel(reason?: unknown): Promise<Exit<T, E>>;
  join(): Task<T, E>;
}
