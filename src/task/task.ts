import type { Implementation } from "../core/implementation.js";
import { INSPECT, KIND } from "../core/kind.js";
import { checkFunction, checkOptionalFunction, misuse } from "../core/misuse.js";
import type { AnyResult, AnyTask } from "../core/types.js";
import { tagOf } from "../errors/tag.js";
import { toThrown } from "../errors/thrown.js";
import { err, ok } from "../result/result.js";
import { Shield } from "../runtime/cancellation.js";
import { type Cleanup, cleanUpAfter } from "../runtime/cleanup.js";
import { runInside } from "../runtime/context.js";
import type { Fiber } from "../runtime/fiber.js";
import { type Host, runForeign } from "../runtime/foreign.js";
import { Continuation, type Observe, Observer } from "../runtime/frame.js";
import { type Begin, type Instruction, type Next, PROTOCOL, type Work } from "../runtime/instruction.js";
import { isDefect, type Outcome } from "../runtime/outcome.js";
import { follow, runEffect } from "../runtime/step.js";
import { Timeout } from "../runtime/timeout.js";
import { Yielding } from "../runtime/yielding.js";
import { checkedTime, checkedWork, passes } from "./arguments.js";
import { beginAbandonable, beginFork, checkedDraining } from "./children.js";
import type { TaskMethods } from "./methods.js";
import { repeating } from "./repeat.js";
import { beginRetry, retryPolicy } from "./retry.js";
import { runTask, startTask } from "./run.js";
import type { Running } from "./running.js";
import type { ContextStorage, RepeatOptions, RetryBudgetOptions, RetryOptions } from "./types.js";

type Callback = (payload: never) => unknown;

/** Every Task is this one node, so the loop sees one shape. `TaskMethods` gives it its types. */
class Task<First = unknown, Second = unknown>
  implements Instruction<First, Second>, Implementation<TaskMethods>
{
  declare readonly protocol: typeof PROTOCOL;
  declare begin: Instruction<First, Second>["begin"];

  constructor(
    begin: Begin<First, Second> | undefined,
    readonly first: First,
    readonly second: Second,
  ) {
    this.begin = begin;
  }

  map(f: Callback): Task {
    return new Task(beginMap, this, checkFunction("map", f));
  }
  mapErr(f: Callback): Task {
    checkFunction("mapErr", f);
    return onErr(this, (_, error) => err(f(error)));
  }
  mapBoth(onOk: Callback, onError: Callback): Task {
    return this.map(checkFunction("mapBoth", onOk)).mapErr(checkFunction("mapBoth", onError));
  }
  andThen(f: Callback): Task {
    return new Task(beginAndThen, this, checkFunction("andThen", f));
  }
  orElse(f: Callback): Task {
    checkFunction("orElse", f);
    return onErr(this, (fiber, error) => follow(fiber, "orElse", f(error), f));
  }
  and(other: unknown): Task {
    const next = checkedWork("and", other);
    return onOk(this, () => next);
  }
  or(other: unknown): Task {
    const next = checkedWork("or", other);
    return onErr(this, () => next);
  }
  zip(other: unknown): Task {
    const next = checkedWork("zip", other);
    return onOk(this, (fiber, value) => {
      fiber.observe((_, right) => (right.ok ? ok([value, right.value]) : right));
      return next;
    });
  }
  flatten(): Task {
    return onOk(this, (_, value) => checkedWork("flatten", value));
  }
  check(f: Callback): Task {
    checkFunction("check", f);
    return onOk(this, (fiber, value) => follow(keep(fiber, ok(value)), "check", f(value), f));
  }
  filter(test: Callback, error: unknown): Task {
    checkFunction("filter", test);
    return onOk(this, (fiber, value) => {
      if (passes("filter", test(value)) || fiber.cancellation) return ok(value);
      return err(typeof error === "function" ? (error as Callback)(value) : error);
    });
  }
  catchTag(tag: unknown, f: Callback): Task {
    if (typeof tag !== "string") throw misuse("catchTag", "a tag as a string", tag);
    checkFunction("catchTag", f);
    return onErr(this, (fiber, error) =>
      tagOf(error) === tag ? follow(fiber, "catchTag", f(error), f) : err(error),
    );
  }
  tap(f: Callback): Task {
    return this.tapIf(always, checkFunction("tap", f));
  }
  tapErr(f: Callback): Task {
    return this.tapErrIf(always, checkFunction("tapErr", f));
  }
  tapIf(test: Callback, f: Callback): Task {
    return onOk(this, looking("tapIf", test, f, ok));
  }
  tapErrIf(test: Callback, f: Callback): Task {
    return onErr(this, looking("tapErrIf", test, f, err));
  }
  toVoid(): Task {
    return onOutcome(this, (_, outcome) => (outcome.ok ? ok() : outcome));
  }
  orThrow(f?: Callback): Task {
    checkOptionalFunction("orThrow", f);
    return onErr(this, (fiber, error) => fiber.defect(f ? f(error) : error));
  }

  timeout(ms: number): Task {
    return new Task(beginTimeout, this, checkedTime("timeout", "ms", ms));
  }
  retry(options: RetryOptions<never> | RetryBudgetOptions<never>): Task {
    return new Task(beginRetry, this, retryPolicy(options as RetryOptions<unknown>));
  }
  repeat(options: RepeatOptions<never>): unknown {
    return primitive(repeating(this, options as RepeatOptions<unknown>));
  }
  result(): Task {
    return onOutcome(this, (_, outcome) => (outcome.halted ? outcome : ok(outcome)));
  }
  catchThrown(f: (cause: unknown) => unknown = toThrown): Task {
    checkFunction("catchThrown", f);
    return onOutcome(this, (fiber, outcome) =>
      isDefect(outcome) && !fiber.cancellation ? err(f(outcome.cause)) : outcome,
    );
  }
  finally(cleanup: Callback): Task {
    checkFunction("finally", cleanup);
    return onOutcome(this, (fiber, outcome) => cleanUpAfter(fiber, outcome, cleanup as Cleanup));
  }
  onCancel(cleanup: (reason: unknown) => unknown): Task {
    checkFunction("onCancel", cleanup);
    return onOutcome(this, (fiber, outcome) => {
      const halt = outcome.halted && fiber.cancellation?.halt;
      return halt ? cleanUpAfter(fiber, outcome, () => cleanup(halt.cause)) : outcome;
    });
  }
  shield(): unknown {
    return primitive((fiber) => {
      new Shield(fiber);
      return this;
    });
  }
  abandonable(): unknown {
    return primitive((fiber) => beginAbandonable(fiber, this));
  }
  fork(options?: unknown): unknown {
    if (options === undefined) return primitive((fiber) => beginFork(fiber, this, primitive));
    const draining = checkedDraining(options);
    return primitive((fiber) => beginFork(fiber, this.orThrow(), primitive, draining));
  }
  provide(storage: ContextStorage<unknown>, value: unknown): unknown {
    if (typeof (storage as Partial<typeof storage> | undefined)?.run !== "function")
      throw misuse("provide", "an AsyncLocalStorage", storage);
    return primitive((fiber) => runInside(fiber, (callback) => storage.run(value, callback), this));
  }

  run(options?: unknown): Promise<AnyResult> {
    return runTask(this, options);
  }
  start(options?: unknown): Running {
    return startTask(this, options, primitive);
  }

  toString(): string {
    return "Task";
  }
  toJSON(): string {
    return "Task (not started: call .run(), or yield* it)";
  }
  [INSPECT](): string {
    return this.toJSON();
  }
  [Symbol.iterator](): Yielding {
    return new Yielding(this);
  }

  /** With `op` below, this makes a Task an instruction of release 0.1, whose loop calls it with a fiber of its own. */
  source(host: Host): Next {
    return runForeign(host, this);
  }
}
Object.assign(Task.prototype, { [KIND]: "Task", protocol: PROTOCOL, op: 9 });

/** The types promise a callback a payload of the right kind, which the class knows only as `never`. */
type Proceed = (fiber: Fiber, payload: never) => Next;

const always = (): boolean => true;

// These two need no closure, as they are the most common: see the Task chain benchmarks.
const applyMap = (_: Fiber, value: unknown, f: Callback): Next => ok(f(value as never));
const applyAndThen = (fiber: Fiber, value: unknown, f: Callback): Next =>
  follow(fiber, "andThen", f(value as never), f);

function beginMap(fiber: Fiber, task: Work, f: Callback): Next {
  fiber.push(new Continuation(applyMap, f));
  return task;
}

function beginAndThen(fiber: Fiber, task: Work, f: Callback): Next {
  fiber.push(new Continuation(applyAndThen, f));
  return task;
}

function beginTimeout(fiber: Fiber, task: Work, ms: number): Next {
  new Timeout(fiber, ms);
  return task;
}

const onOk = (task: Work, proceed: Proceed): Task =>
  new Task(
    (fiber) => (fiber.afterOk(proceed as (fiber: Fiber, value: unknown) => Next), task),
    undefined,
    undefined,
  );

const onOutcome = (task: Work, observe: Observe, continuesProgram?: "afterErr"): Task =>
  new Task((fiber) => (fiber.push(new Observer(observe, continuesProgram)), task), undefined, undefined);

const onErr = (task: Work, recover: Proceed): Task =>
  onOutcome(
    task,
    (fiber, outcome) => (outcome.ok === false ? recover(fiber, outcome.error as never) : outcome),
    "afterErr",
  );

/** Has the fiber go on with `original` if the work that it starts next succeeds. */
function keep(fiber: Fiber, original: Outcome): Fiber {
  fiber.observe((_, outcome) => (outcome.ok ? original : outcome));
  return fiber;
}

function looking(where: string, test: Callback, f: Callback, wrap: (payload: never) => Outcome): Proceed {
  checkFunction(where, test);
  checkFunction(where, f);
  return (fiber, payload) =>
    passes(where, test(payload)) && !fiber.cancellation
      ? runEffect(keep(fiber, wrap(payload)), f(payload))
      : wrap(payload);
}

/** Makes a Task. The class knows no value or error type, so the caller's signature says what it gives. */
export const toTask = <First, Second>(
  begin: Begin<First, Second> | undefined,
  first: First,
  second: Second,
): AnyTask => new Task(begin, first, second) as unknown as AnyTask;

/** Makes a Task from a function that acts on the fiber that runs it. */
export const primitive = (begin: (fiber: Fiber) => Next): AnyTask => toTask(begin, undefined, undefined);
