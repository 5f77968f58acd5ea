import type { Advice, AnyResult, AnyTask, BlockValue, ErrOf, OkOf } from "../core/types.js";
import type { Result, Task } from "../core/names.js";
import type { Err } from "../result/types.js";
import type { Exit } from "../runtime/types.js";

export type { Exit, StepContext } from "../runtime/types.js";

declare global {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- lets these types compile without the DOM's or Node's
  interface AbortSignal {}

  // These merge with the compiler's own declarations, and stand in where `lib` leaves those out.
  interface SymbolConstructor {
    readonly dispose: unique symbol;
    readonly asyncDispose: unique symbol;
  }
}

/** A Task, or a Result, which is taken wherever a Task is. */
export type TaskLike<T = unknown, E = unknown> = Task<T, E> | Result<T, E>;

/** What a callback may return to continue a Task. */
export type Continuation = TaskLike | PromiseLike<AnyResult>;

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
  /** No wait starts that would end later than this many milliseconds after the first attempt began. */
  readonly budget?: number | undefined;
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

/** The options of a `retry` that is limited by time, and so needs no `times`. */
export interface RetryBudgetOptions<E> extends Omit<RetryOptions<E>, "times"> {
  readonly budget: number;
  /** How many more attempts may follow the first, by default any number. */
  readonly times?: number | undefined;
}

/** The options of `repeat`. */
export interface RepeatOptions<T> {
  /** The wait between the end of one round and the start of the next, in milliseconds. */
  readonly every: number;
  /** Ends the repeating with a value by returning true. */
  readonly until?: ((value: T) => boolean) | undefined;
}

/** The options of a fork that finishes its work. */
export interface ForkOptions<Failure = never> {
  /** Tells the work to finish, as by closing its Channel. It is run as a cleanup. */
  readonly stop: () => Effect<Failure>;
  /** How many milliseconds the work then has before it is cancelled, by default with no limit. */
  readonly grace?: number | undefined;
}

/** The part of an `AsyncLocalStorage` that `provide` needs. */
export interface ContextStorage<in Value> {
  readonly run: (value: Value, callback: () => void) => unknown;
}

/** The options of a `RateLimit`. */
export interface RateLimitOptions {
  /** How many starts a window allows. */
  readonly limit: number;
  /** The length of the window, in milliseconds. */
  readonly per: number;
}

/** A Task or a Result with this error. */
export type Failing<Failure> =
  | Task<unknown, Failure>
  | { readonly ok: false; [Symbol.iterator](): Iterator<Err<Failure>, never, unknown> };

// Only the error is inferred, not the whole return type, so that a callback may return a generic `T`.
/**
 * What a cleanup or a `tap` callback may return: anything but a Task or a Result that can fail.
 *
 * A promise is awaited, a Task is run, also from that promise, and any other value is ignored. `Failure` is inferred, and must be `never`.
 */
export type Effect<Failure = never> = (
  | Failing<Failure>
  | PromiseLike<Failing<Failure>>
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- with the rest, it is `unknown`
  | {}
  | null
  | undefined
  | void
) &
  ([Failure] extends [never]
    ? unknown
    : Advice<"A cleanup or tap callback cannot fail. Handle its Err with orElse, result or orThrow">);

// A bare Generator is checked by its type arguments alone. An intersection costs a tenth of the compile benchmark.
/** The generator that the body of `Task.gen` or `Task.fn` makes. */
export type TaskBlockRun = Generator<AnyTask | Err<unknown>, TaskLike | void, unknown>;

/** What the compiler advises for a body whose generator is no `TaskBlockRun`. */
export type TaskBlockAdvice<Run> = [Run] extends [Generator<AnyTask | Err<unknown>, unknown, unknown>]
  ? "Write return ok(value)"
  : "Write yield* on a Task or a Result. For async and await, yield* Task.try(() => promise)";

// Both patterns match to the letter, which spares the compiler a comparison: see the compile benchmark.
/** The Task that a block with the generator `Run` gives. */
export type TaskOfBlock<Run> =
  Run extends Generator<infer Yielded, infer Returned, unknown>
    ? Task<
        BlockValue<Returned>,
        (Yielded extends Task<never, infer E> ? E : ErrOf<Yielded>) | ErrOf<Returned>
      >
    : never;

/** A collection of Tasks with each member replaced by its Result. */
export type SettledResults<C> = C extends readonly unknown[]
  ? { -readonly [K in keyof C]: Result<OkOf<C[K]>, ErrOf<C[K]>> }
  : C extends Iterable<infer Member>
    ? Result<OkOf<Member>, ErrOf<Member>>[]
    : { -readonly [K in keyof C]: Result<OkOf<C[K]>, ErrOf<C[K]>> };

/** The part of an `EventTarget` that `Task.fromEvent` needs. */
export interface EventTargetLike {
  addEventListener(name: never, listener: never): unknown;
  removeEventListener(name: never, listener: never): unknown;
}

/** The event that a target fires under a name: what its `on…` property takes, or else what any listener does. */
export type EventOf<Target, Name extends string> = Target extends {
  readonly [Key in `on${Name}`]: ((event: infer Event) => unknown) | null;
}
  ? Event
  : Target extends { addEventListener(name: never, listener: infer Listener): unknown }
    ? Extract<Listener, (event: never) => unknown> extends (event: infer Event) => unknown
      ? Event
      : unknown
    : unknown;

/** The part of an emitter that `Task.fromEvent` needs. */
export type EventEmitterLike = { on(name: never, listener: never): unknown } & (
  { off(name: never, listener: never): unknown } | { removeListener(name: never, listener: never): unknown }
);

/** A value that `using` or `await using` can dispose of. */
export type Disposer = { [Symbol.asyncDispose](): PromiseLike<unknown> } | { [Symbol.dispose](): unknown };

/**
 * Work that has begun, from `start` or `fork`.
 *
 * `await using` cancels it at the end of the enclosing braces, waits for its cleanup, and rethrows a defect.
 *
 * @example
 * ```ts
 * const running = Task.sleep(1).and(ok("done")).start();
 * await running.join().run(); // => Ok("done")
 * ```
 */
export interface Running<out T, out E = never> {
  /**
   * How it ended, once its cleanup is done. The promise never rejects.
   *
   * Reading it makes you answer for a defect, which is then no unhandled rejection.
   *
   * @example
   * ```ts
   * await Task.err("bad").start().exit; // => {kind: "err", error: "bad"}
   * ```
   */
  readonly exit: Promise<Exit<T, E>>;

  /**
   * Cancels the work, and gives its Exit after cleanup. The default reason is an `AbortError`.
   *
   * Work that has ended keeps its Exit. A cleanup that awaits the cancellation of its own run waits without
   * end.
   *
   * @example
   * ```ts
   * await Task.never().start().cancel("stop"); // => {kind: "cancelled", reason: "stop"}
   * await Task.ok(1).start().cancel("stop"); // => {kind: "ok", value: 1}
   * ```
   */
  cancel(reason?: unknown): Promise<Exit<T, E>>;

  /**
   * A Task that waits for the work and ends as it did.
   *
   * If the work was cancelled, the reason is a defect. Cancelling the joiner leaves the work running.
   *
   * @example
   * ```ts
   * await Task.err("bad").start().join().run(); // => Err("bad")
   * ```
   */
  join(): Task<T, E>;

  /** Lets `await using` cancel the work and wait for its cleanup. It rejects with a defect. */
  [Symbol.asyncDispose](): Promise<void>;
}
