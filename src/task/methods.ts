import type { Advice, ErrOf, Inferable, OkOf } from "../core/types.js";
import type { TagOf, WithoutTag, WithTag } from "../errors/tag.js";
import type { Thrown } from "../errors/thrown.js";
import type { TimedOut } from "../errors/timed-out.js";
import type { Result, Task } from "../core/names.js";
import type {
  ContextStorage,
  Continuation,
  Effect,
  Exit,
  ForkOptions,
  RepeatOptions,
  RetryBudgetOptions,
  RetryOptions,
  Running,
  RunOptions,
  TaskLike,
} from "./types.js";

// Each method is declared once and reads its types from `this`, so that it stays callable on any union of Tasks.
/**
 * The methods of every Task. All but `run` and `start` give a new Task and run nothing.
 *
 * A throw from a callback is a defect: it skips the handlers of Errs, and `run` rejects with it.
 */
export interface TaskMethods {
  /**
   * Transforms the value of an Ok.
   *
   * It awaits nothing: a promise that `f` returns is the new value. To wait or to fail, use `andThen`.
   *
   * @example
   * ```ts
   * await Task.ok(2).map((n) => n * 10).run(); // => Ok(20)
   * await Task.err("bad").map((n) => n * 10).run(); // => Err("bad")
   * ```
   */
  map<R, U>(this: R, f: (value: OkOf<R>) => U): Task<U, ErrOf<R>>;

  /**
   * Transforms the error of an Err.
   *
   * @example
   * ```ts
   * await Task.err("bad").mapErr((reason) => ({ reason })).run(); // => Err({reason: "bad"})
   * await Task.ok(2).mapErr((reason) => ({ reason })).run(); // => Ok(2)
   * ```
   */
  mapErr<R, const F extends Inferable>(this: R, f: (error: ErrOf<R>) => F): Task<OkOf<R>, F>;

  /**
   * Transforms the value of an Ok or the error of an Err.
   *
   * @example
   * ```ts
   * await Task.ok(2).mapBoth(String, () => 500).run(); // => Ok("2")
   * await Task.err("bad").mapBoth(String, () => 500).run(); // => Err(500)
   * ```
   */
  mapBoth<R, U, const F extends Inferable>(
    this: R,
    onOk: (value: OkOf<R>) => U,
    onErr: (error: ErrOf<R>) => F,
  ): Task<U, F>;

  /**
   * Continues from an Ok with the Task, the Result or the promise of a Result that `f` returns.
   *
   * A rejection of that promise is a defect, and a cancellation leaves it behind.
   *
   * @example
   * ```ts
   * const half = (n: number) => (n % 2 === 0 ? Task.ok(n / 2) : Task.err("Odd"));
   * await half(8).andThen(half).run(); // => Ok(2)
   * await half(6).andThen(half).run(); // => Err("Odd")
   * ```
   */
  andThen<R, Next extends Continuation>(
    this: R,
    f: (value: OkOf<R>) => Next,
  ): Task<OkOf<Next>, ErrOf<R> | ErrOf<Next>>;

  /**
   * Recovers from an Err with the Task, the Result or the promise of a Result that `f` returns.
   *
   * It never sees a defect or a cancellation.
   *
   * @example
   * ```ts
   * await Task.err("Offline").orElse(() => Task.ok("cached")).run(); // => Ok("cached")
   * await Task.ok("fresh").orElse(() => Task.ok("cached")).run(); // => Ok("fresh")
   * ```
   */
  orElse<R, Next extends Continuation>(
    this: R,
    f: (error: ErrOf<R>) => Next,
  ): Task<OkOf<R> | OkOf<Next>, ErrOf<Next>>;

  /**
   * After an Ok, drops the value and runs `other`.
   *
   * @example
   * ```ts
   * await Task.sleep(1).and(Task.ok("next")).run(); // => Ok("next")
   * await Task.err("bad").and(Task.ok("next")).run(); // => Err("bad")
   * ```
   */
  and<R, Other extends TaskLike>(this: R, other: Other): Task<OkOf<Other>, ErrOf<R> | ErrOf<Other>>;

  /**
   * After an Err, drops the error and runs `other`.
   *
   * @example
   * ```ts
   * await Task.err("bad").or(ok(0)).run(); // => Ok(0)
   * await Task.ok(1).or(ok(0)).run(); // => Ok(1)
   * ```
   */
  or<R, Other extends TaskLike>(this: R, other: Other): Task<OkOf<R> | OkOf<Other>, ErrOf<Other>>;

  /**
   * Runs this Task and then `other`, and pairs their values.
   *
   * After an Err, `other` does not start. To run both at once, use `Task.all`.
   *
   * @example
   * ```ts
   * await Task.ok(1).zip(Task.ok("a")).run(); // => Ok([1, "a"])
   * await Task.ok(1).zip(Task.err("bad")).run(); // => Err("bad")
   * ```
   */
  zip<R, Other extends TaskLike>(
    this: R,
    other: Other,
  ): Task<[OkOf<R>, OkOf<Other>], ErrOf<R> | ErrOf<Other>>;

  /**
   * Runs the Task, or unwraps the Result, that an Ok holds. It removes one layer.
   *
   * @example
   * ```ts
   * await Task.ok(Task.ok(1)).flatten().run(); // => Ok(1)
   * await Task.ok(err("bad")).flatten().run(); // => Err("bad")
   * ```
   */
  flatten<R extends Task<TaskLike, unknown>>(this: R): Task<OkOf<OkOf<R>>, ErrOf<R> | ErrOf<OkOf<R>>>;

  /**
   * Runs a step that may fail, and otherwise goes on with the original value.
   *
   * @example
   * ```ts
   * const inStock = (count: number) => requireTrue(count <= 5, "SoldOut");
   * await Task.ok(2).check(inStock).run(); // => Ok(2)
   * await Task.ok(9).check(inStock).run(); // => Err("SoldOut")
   * ```
   */
  check<R, Next extends Continuation>(
    this: R,
    f: (value: OkOf<R>) => Next,
  ): Task<OkOf<R>, ErrOf<R> | ErrOf<Next>>;

  /**
   * Keeps a value that passes a type guard, narrowed, and otherwise fails with `error` or `error(value)`.
   *
   * @example
   * ```ts
   * const isText = (value: unknown): value is string => typeof value === "string";
   * await Task.ok<unknown>("a").filter(isText, "NotText").run(); // => Ok("a")
   * await Task.ok<unknown>(1).filter(isText, "NotText").run(); // => Err("NotText")
   * ```
   */
  filter<R, U extends OkOf<R>, const F extends Inferable>(
    this: R,
    test: (value: OkOf<R>) => value is U,
    error: F | ((value: OkOf<R>) => F),
  ): Task<U, ErrOf<R> | F>;

  /**
   * Keeps a value that passes `test`, and otherwise fails with `error` or `error(value)`.
   *
   * `test` is synchronous. For one that waits, use `check`.
   *
   * @example
   * ```ts
   * await Task.ok(2).filter((n) => n > 0, "TooLow").run(); // => Ok(2)
   * await Task.ok(-1).filter((n) => n > 0, (n) => ({ low: n })).run(); // => Err({low: -1})
   * ```
   */
  filter<R, const F extends Inferable>(
    this: R,
    test: (value: OkOf<R>) => boolean,
    error: F | ((value: OkOf<R>) => F),
  ): Task<OkOf<R>, ErrOf<R> | F>;

  /**
   * Recovers from the errors with one `_tag`, and takes them out of the error type.
   *
   * A string literal is its own tag.
   *
   * @example
   * ```ts
   * const find = (id: number) => (id > 0 ? Task.err("NotFound") : Task.err("BadId"));
   * await find(1).catchTag("NotFound", () => ok("guest")).run(); // => Ok("guest")
   * await find(0).catchTag("NotFound", () => ok("guest")).run(); // => Err("BadId")
   * ```
   */
  catchTag<R, Tag extends TagOf<ErrOf<R>>, Next extends Continuation>(
    this: R,
    tag: Tag,
    f: (error: WithTag<ErrOf<R>, Tag>) => Next,
  ): Task<OkOf<R> | OkOf<Next>, WithoutTag<ErrOf<R>, Tag> | ErrOf<Next>>;

  /**
   * Looks at the value of an Ok, then passes it on.
   *
   * A promise that `f` returns is awaited, and a Task is run. That Task must not be able to fail: for a step
   * that can, use `check`.
   *
   * @example
   * ```ts
   * const seen: number[] = [];
   * await Task.ok(1).tap((n) => seen.push(n)).run(); // => Ok(1)
   * seen; // => [1]
   * ```
   */
  tap<R, Failure = never>(this: R, f: (value: OkOf<R>) => Effect<Failure>): Task<OkOf<R>, ErrOf<R>>;

  /**
   * Looks at the error of an Err, then passes it on.
   *
   * A promise that `f` returns is awaited, and a Task is run. That Task must not be able to fail.
   *
   * @example
   * ```ts
   * const seen: string[] = [];
   * await Task.err("bad").tapErr((error) => seen.push(error)).run(); // => Err("bad")
   * seen; // => ["bad"]
   * ```
   */
  tapErr<R, Failure = never>(this: R, f: (error: ErrOf<R>) => Effect<Failure>): Task<OkOf<R>, ErrOf<R>>;

  /**
   * Does what `tap` does, for a value that passes `test`.
   *
   * @example
   * ```ts
   * const large: number[] = [];
   * const watch = (size: number) => Task.ok(size).tapIf((n) => n > 9, (n) => large.push(n));
   * await Task.all([watch(1), watch(10)]).run(); // => Ok([1, 10])
   * large; // => [10]
   * ```
   */
  tapIf<R, Failure = never>(
    this: R,
    test: (value: OkOf<R>) => boolean,
    f: (value: OkOf<R>) => Effect<Failure>,
  ): Task<OkOf<R>, ErrOf<R>>;

  /**
   * Does what `tapErr` does, for an error that passes `test`.
   *
   * @example
   * ```ts
   * const alerts: number[] = [];
   * await Task.err(503).tapErrIf((code) => code >= 500, (code) => alerts.push(code)).run(); // => Err(503)
   * alerts; // => [503]
   * ```
   */
  tapErrIf<R, Failure = never>(
    this: R,
    test: (error: ErrOf<R>) => boolean,
    f: (error: ErrOf<R>) => Effect<Failure>,
  ): Task<OkOf<R>, ErrOf<R>>;

  /**
   * Drops the value of an Ok.
   *
   * @example
   * ```ts
   * (await Task.ok(1).toVoid().run()).unwrap(); // => undefined
   * await Task.err("bad").toVoid().run(); // => Err("bad")
   * ```
   */
  toVoid<R>(this: R): Task<void, ErrOf<R>>;

  /**
   * Turns an Err into a defect: the error itself, or `f(error)`.
   *
   * @example
   * ```ts
   * await Task.ok(1).orThrow().run(); // => Ok(1)
   * await Task.err("bad").orThrow((reason) => new Error(reason)).run(); // throws Error: bad
   * ```
   */
  orThrow<R>(this: R, f?: (error: ErrOf<R>) => unknown): Task<OkOf<R>>;

  /**
   * Cancels the work after `ms` milliseconds, waits for its cleanup, then fails with `TimedOut`.
   *
   * The `TimedOut` is also the reason that the work's signals and cleanups see, and what the work acquired is
   * released before it is given. Work that needs nothing more to run keeps its Result: a last step that was waited
   * for and still succeeds, or an Err that is only being cleaned up after. Synchronous code cannot be interrupted.
   *
   * @example
   * ```ts
   * await Task.ok(1).timeout(5).run(); // => Ok(1)
   * await Task.never().timeout(5).mapErr((error) => error._tag).run(); // => Err("TimedOut")
   * ```
   */
  timeout<R>(this: R, ms: number): Task<OkOf<R>, ErrOf<R> | TimedOut>;

  /**
   * Runs the work again after an Err, up to `times` more times, and gives the last Err.
   *
   * A defect is never retried. What a failed attempt acquired is released before the wait. Put `timeout`
   * before it to limit each attempt, or after it to limit them all. A `budget` also limits them all, but cuts no
   * attempt short and gives the last Err.
   *
   * @example
   * ```ts
   * let calls = 0;
   * const flaky = Task.from(() => (++calls < 3 ? err("Busy") : ok(calls)));
   * await flaky.retry({ times: 5, delay: 1, factor: 2 }).run(); // => Ok(3)
   * await Task.err("Busy").retry({ times: 1 }).run(); // => Err("Busy")
   * ```
   */
  retry<R>(this: R, options: RetryOptions<ErrOf<R>> | RetryBudgetOptions<ErrOf<R>>): Task<OkOf<R>, ErrOf<R>>;

  /**
   * Runs the work again and again until a value passes a type guard, and gives that value, narrowed.
   *
   * @example
   * ```ts
   * const answers = [null, null, "ready"];
   * const poll = Task.from(() => ok(answers.shift() ?? null));
   * await poll.repeat({ every: 1, until: (answer) => answer !== null }).run(); // => Ok("ready")
   * ```
   */
  repeat<R, U extends OkOf<R>>(
    this: R,
    options: { readonly every: number; readonly until: (value: OkOf<R>) => value is U },
  ): Task<U, ErrOf<R>>;

  /**
   * Runs the work, waits `every` milliseconds and runs it again, until its first Err or a cancellation.
   *
   * Each round is a scope, so what it acquired is released before the wait.
   *
   * @example
   * ```ts
   * let beats = 0;
   * const beat = Task.from(() => (++beats < 3 ? ok() : err("Lost")));
   * await beat.repeat({ every: 1 }).run(); // => Err("Lost")
   * ```
   */
  repeat<R>(this: R, options: { readonly every: number; readonly until?: undefined }): Task<never, ErrOf<R>>;

  /**
   * Runs the work again and again, and gives the first value that `until` accepts, or the first Err.
   *
   * @example
   * ```ts
   * let polls = 0;
   * await Task.from(() => ok(++polls)).repeat({ every: 1, until: (n) => n > 2 }).run(); // => Ok(3)
   * ```
   */
  repeat<R>(this: R, options: RepeatOptions<OkOf<R>>): Task<OkOf<R>, ErrOf<R>>;

  /**
   * Gives the Result as a value, so that a block can look at an Err without leaving.
   *
   * A defect or a cancellation still passes through.
   *
   * @example
   * ```ts
   * await Task.ok(1).result().run(); // => Ok(Ok(1))
   * await Task.err("bad").result().run(); // => Ok(Err("bad"))
   * ```
   */
  result<R>(this: R): Task<Result<OkOf<R>, ErrOf<R>>>;

  /**
   * Turns a defect into the Err `f(cause)`.
   *
   * A cancellation is not caught, and neither is a defect that comes on top of one.
   *
   * @example
   * ```ts
   * await Task.ok("x").map(BigInt).catchThrown(() => "NotANumber").run(); // => Err("NotANumber")
   * ```
   */
  catchThrown<R, const F extends Inferable>(this: R, f: (cause: unknown) => F): Task<OkOf<R>, ErrOf<R> | F>;

  /**
   * Turns a defect into an Err that holds a `Thrown`.
   *
   * A cancellation is not caught, and neither is a defect that comes on top of one.
   *
   * @example
   * ```ts
   * await Task.ok("x").map(BigInt).catchThrown().mapErr((error) => error._tag).run(); // => Err("Thrown")
   * ```
   */
  catchThrown<R, OnThrow extends (cause: unknown) => unknown = never>(
    this: R,
    f?: OnThrow,
  ): Task<OkOf<R>, ErrOf<R> | Thrown | ReturnType<OnThrow>>;

  /**
   * Runs `cleanup(exit)`, shielded, when this Task ends in any way.
   *
   * It runs only if the Task began. A promise that it returns is awaited, and a Task is run, which must not
   * be able to fail. If it throws after a failure, the defect is an `AggregateError` of both.
   *
   * @example
   * ```ts
   * const kinds: string[] = [];
   * await Task.err("bad").finally((exit) => kinds.push(exit.kind)).run(); // => Err("bad")
   * kinds; // => ["err"]
   * ```
   */
  finally<R, Failure = never>(
    this: R,
    cleanup: (exit: Exit<OkOf<R>, ErrOf<R>>) => Effect<Failure>,
  ): Task<OkOf<R>, ErrOf<R>>;

  /**
   * Runs `cleanup(reason)`, shielded, if this Task is cancelled after it began.
   *
   * A timeout and a lost race cancel it too. What `cleanup` returns is treated as in `finally`.
   *
   * @example
   * ```ts
   * const reasons: unknown[] = [];
   * await Task.never().onCancel((reason) => reasons.push(reason)).start().cancel("shutdown");
   * reasons; // => ["shutdown"]
   * ```
   */
  onCancel<R, Failure = never>(
    this: R,
    cleanup: (reason: unknown) => Effect<Failure>,
  ): Task<OkOf<R>, ErrOf<R>>;

  /**
   * Lets the work run to its end once it has begun. A cancellation waits for it, and then takes effect.
   *
   * Its signals do not abort, so put a `timeout` inside the shield if it might hang.
   *
   * @example
   * ```ts
   * let saved = false;
   * const save = Task.sleep(5).tap(() => (saved = true));
   * (await save.shield().start().cancel()).kind; // => "cancelled"
   * saved; // => true
   * ```
   */
  shield<R>(this: R): Task<OkOf<R>, ErrOf<R>>;

  /**
   * Lets a cancellation go on without waiting for the work to stop.
   *
   * The work is still cancelled, and cleans up in the background. Whatever it then ends with is dropped, even
   * a defect.
   *
   * @example
   * ```ts
   * // This step takes its signal and then ignores it, so it would be waited for without end.
   * const stubborn = Task.try(({ signal }) => new Promise(() => void signal));
   * await stubborn.abandonable().timeout(5).mapErr((error) => error._tag).run(); // => Err("TimedOut")
   * ```
   */
  abandonable<R>(this: R): Task<OkOf<R>, ErrOf<R>>;

  /**
   * Starts the work as a child of the scope, and goes on without waiting for it.
   *
   * The child is cancelled and awaited when the scope ends. Its Err waits for `join`. Its defect cancels the
   * body and fails the scope, and can be caught only outside the block.
   *
   * @example
   * ```ts
   * const sum = Task.gen(function* () {
   *   const child = yield* Task.sleep(1).and(ok(1)).fork();
   *   const mine = yield* Task.ok(2);
   *   return ok(mine + (yield* child.join()));
   * });
   * await sum.run(); // => Ok(3)
   * ```
   */
  fork<R>(this: R): Task<Running<OkOf<R>, ErrOf<R>>>;

  /**
   * Starts a child that finishes its work, such as a writer. No cancellation reaches it.
   *
   * In its turn among the scope's cleanups, `stop()` is run and the child is awaited. After `grace` milliseconds it
   * is cancelled, and that `TimedOut` is a defect. The work must not be able to fail: end it with `orThrow`.
   *
   * @example
   * ```ts
   * const queue = ["a", "b", "c"];
   * let open = true;
   * const writer = Task.from(() => ok(queue.shift())).repeat({ every: 1, until: () => !open && !queue.length });
   * await writer.fork({ stop: () => (open = false) }).toVoid().run(); // => Ok(undefined)
   * queue; // => []
   * ```
   */
  fork<R, Failure = never>(
    this: R,
    options: ForkOptions<Failure> &
      ([ErrOf<R>] extends [never]
        ? unknown
        : Advice<"A fork with stop cannot fail. Handle its Err with orElse, result or orThrow">),
  ): Task<Running<OkOf<R>>>;

  /**
   * Runs the work inside `storage.run(value, …)`, as of an `AsyncLocalStorage`.
   *
   * Its steps, forks and cleanups see the value; its siblings and what follows it do not. It is no scope: what
   * the work acquires belongs to the scope around it.
   *
   * @example
   * ```ts
   * import { AsyncLocalStorage } from "node:async_hooks";
   *
   * const user = new AsyncLocalStorage<string>();
   * const whoAmI = Task.sleep(1).map(() => user.getStore());
   * await whoAmI.provide(user, "ada").zip(whoAmI).run(); // => Ok(["ada", undefined])
   * ```
   */
  provide<R, Value>(this: R, storage: ContextStorage<Value>, value: NoInfer<Value>): Task<OkOf<R>, ErrOf<R>>;

  /**
   * Runs the work, and gives a promise of its Result once all cleanup is done.
   *
   * It begins synchronously. The promise rejects with a defect, or with the reason of `signal` if that
   * cancels the run.
   *
   * @example
   * ```ts
   * await Task.ok(1).run(); // => Ok(1)
   * await Task.err("bad").run(); // => Err("bad")
   * await Task.ok(1).run({ signal: AbortSignal.abort(new Error("stop")) }); // throws Error: stop
   * ```
   */
  run<R>(this: R, options?: RunOptions): Promise<Result<OkOf<R>, ErrOf<R>>>;

  /**
   * Begins the work at once, and gives a `Running` with which to watch, join or cancel it.
   *
   * The run belongs to no scope: inside a block, use `fork`. Its defect is an unhandled rejection unless
   * `exit` or `cancel` is used, or a `join` is left to receive it.
   *
   * @example
   * ```ts
   * await Task.ok(1).start().exit; // => {kind: "ok", value: 1}
   * await Task.never().start().cancel("stop"); // => {kind: "cancelled", reason: "stop"}
   * ```
   */
  start<R>(this: R, options?: RunOptions): Running<OkOf<R>, ErrOf<R>>;

  /**
   * Gives the text that `console.log` shows, so that a Task that was never run sends no arguments over the wire.
   *
   * @example
   * ```ts
   * JSON.stringify(Task.ok("secret")); // => '"Task (not started: call .run(), or yield* it)"'
   * ```
   */
  toJSON(): string;
}
