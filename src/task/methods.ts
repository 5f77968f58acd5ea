import type { ErrOf, Inferable, OkOf } from "../core/types.js";
import type { TagOf, WithoutTag, WithTag } from "../errors/tag.js";
import type { Thrown } from "../errors/thrown.js";
import type { TimedOut } from "../errors/timed-out.js";
import type { Result, Task } from "../index.js";
import type { Continuation, Exit, Infallible, RetryOptions, Running, RunOptions, TaskLike } from "./types.js";

// Each method is declared once and reads its types from `this`, so that it stays callable on any union of Tasks.
export interface TaskMethods {
  map<R, U>(this: R, f: (value: OkOf<R>) => U): Task<U, ErrOf<R>>;
  mapErr<R, const F extends Inferable>(this: R, f: (error: ErrOf<R>) => F): Task<OkOf<R>, F>;
  mapBoth<R, U, const F extends Inferable>(
    this: R,
    onOk: (value: OkOf<R>) => U,
    onErr: (error: ErrOf<R>) => F,
  ): Task<U, F>;
  andThen<R, Next extends Continuation>(
    this: R,
    f: (value: OkOf<R>) => Next,
  ): Task<OkOf<Next>, ErrOf<R> | ErrOf<Next>>;
  orElse<R, Next extends Continuation>(
    this: R,
    f: (error: ErrOf<R>) => Next,
  ): Task<OkOf<R> | OkOf<Next>, ErrOf<Next>>;
  and<R, Other extends TaskLike>(this: R, other: Other): Task<OkOf<Other>, ErrOf<R> | ErrOf<Other>>;
  or<R, Other extends TaskLike>(this: R, other: Other): Task<OkOf<R> | OkOf<Other>, ErrOf<Other>>;
  zip<R, Other extends TaskLike>(
    this: R,
    other: Other,
  ): Task<[OkOf<R>, OkOf<Other>], ErrOf<R> | ErrOf<Other>>;
  flatten<R extends Task<TaskLike, unknown>>(this: R): Task<OkOf<OkOf<R>>, ErrOf<R> | ErrOf<OkOf<R>>>;
  check<R, Next extends Continuation>(
    this: R,
    f: (value: OkOf<R>) => Next,
  ): Task<OkOf<R>, ErrOf<R> | ErrOf<Next>>;
  filter<R, U extends OkOf<R>, const F extends Inferable>(
    this: R,
    test: (value: OkOf<R>) => value is U,
    error: F | ((value: OkOf<R>) => F),
  ): Task<U, ErrOf<R> | F>;
  filter<R, const F extends Inferable>(
    this: R,
    test: (value: OkOf<R>) => boolean,
    error: F | ((value: OkOf<R>) => F),
  ): Task<OkOf<R>, ErrOf<R> | F>;
  catchTag<R, Tag extends TagOf<ErrOf<R>>, Next extends Continuation>(
    this: R,
    tag: Tag,
    f: (error: WithTag<ErrOf<R>, Tag>) => Next,
  ): Task<OkOf<R> | OkOf<Next>, WithoutTag<ErrOf<R>, Tag> | ErrOf<Next>>;
  tap<R, X>(this: R, f: (value: OkOf<R>) => X & Infallible<X>): Task<OkOf<R>, ErrOf<R>>;
  tapErr<R, X>(this: R, f: (error: ErrOf<R>) => X & Infallible<X>): Task<OkOf<R>, ErrOf<R>>;
  tapIf<R, X>(
    this: R,
    test: (value: OkOf<R>) => boolean,
    f: (value: OkOf<R>) => X & Infallible<X>,
  ): Task<OkOf<R>, ErrOf<R>>;
  tapErrIf<R, X>(
    this: R,
    test: (error: ErrOf<R>) => boolean,
    f: (error: ErrOf<R>) => X & Infallible<X>,
  ): Task<OkOf<R>, ErrOf<R>>;
  toVoid<R>(this: R): Task<void, ErrOf<R>>;
  orThrow<R>(this: R, f?: (error: ErrOf<R>) => unknown): Task<OkOf<R>>;
  timeout<R>(this: R, ms: number): Task<OkOf<R>, ErrOf<R> | TimedOut>;
  retry<R>(this: R, options: RetryOptions<ErrOf<R>>): Task<OkOf<R>, ErrOf<R>>;
  result<R>(this: R): Task<Result<OkOf<R>, ErrOf<R>>>;
  catchThrown<R, const F extends Inferable = Thrown>(
    this: R,
    f?: (cause: unknown) => F,
  ): Task<OkOf<R>, ErrOf<R> | F>;
  finally<R, X>(
    this: R,
    cleanup: (exit: Exit<OkOf<R>, ErrOf<R>>) => X & Infallible<X>,
  ): Task<OkOf<R>, ErrOf<R>>;
  onCancel<R, X>(this: R, cleanup: (reason: unknown) => X & Infallible<X>): Task<OkOf<R>, ErrOf<R>>;
  shield<R>(this: R): Task<OkOf<R>, ErrOf<R>>;
  abandonable<R>(this: R): Task<OkOf<R>, ErrOf<R>>;
  fork<R>(this: R): Task<Running<OkOf<R>, ErrOf<R>>>;
  run<R>(this: R, options?: RunOptions): Promise<Result<OkOf<R>, ErrOf<R>>>;
  start<R>(this: R, options?: RunOptions): Running<OkOf<R>, ErrOf<R>>;
}
