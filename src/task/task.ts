import { INSPECT, KIND } from "../core/kind.js";
import type { AnyResult, AnyTask } from "../core/types.js";
import { checkFunction, checkOptionalFunction, misuse } from "../core/misuse.js";
import { tagOf } from "../errors/tag.js";
import { toThrown } from "../errors/thrown.js";
import { err, ok } from "../result/result.js";
import { checkedTime, checkedWork } from "./arguments.js";
import { startAbandonable, startFork } from "./children.js";
import { retrying } from "./retry.js";
import { runTask, startTask } from "./run.js";
import { shield } from "../runtime/cancellation.js";
import type { Fiber } from "../runtime/fiber.js";
import {
  type Chained,
  type Handler,
  type Instruction,
  type Next,
  Op,
  type Outcome,
  type Primitive,
} from "../runtime/instruction.js";
import { isDefect, toExit } from "../runtime/outcome.js";
import { cleanUpAfter, runEffect } from "../runtime/scope.js";
import { follow } from "../runtime/step.js";
import { Yielding } from "../runtime/yielding.js";
import { startTimeout } from "./timeout.js";
import type { RetryOptions } from "./types.js";

type Callback = (payload: unknown) => unknown;

/** Every Task is this one node, so the loop sees one shape. `TaskMethods` gives it its types. */
class Task implements Instruction {
  constructor(
    readonly op: Instruction["op"],
    readonly source: unknown,
    readonly argument?: unknown,
  ) {}

  map(f: Callback): Task {
    return new Task(Op.Map, this, checkFunction("map", f));
  }
  mapErr(f: Callback): Task {
    checkFunction("mapErr", f);
    return onErr(this, (error) => err(f(error)));
  }
  mapBoth(onOk: Callback, onError: Callback): Task {
    return this.map(checkFunction("mapBoth", onOk)).mapErr(checkFunction("mapBoth", onError));
  }
  andThen(f: Callback): Task {
    return new Task(Op.Then, this, checkFunction("andThen", f));
  }
  orElse(f: Callback): Task {
    checkFunction("orElse", f);
    return onErr(this, (error, fiber) => follow(fiber, "orElse", f(error), f));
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
    return onOk(this, ({ value }, fiber) => {
      fiber.handle((right) => (right.ok ? ok([value, right.value]) : right));
      return next;
    });
  }
  flatten(): Task {
    return onOk(this, ({ value }) => checkedWork("flatten", value));
  }
  check(f: Callback): Task {
    checkFunction("check", f);
    return onOk(this, (success, fiber) => follow(keep(fiber, success), "check", f(success.value), f));
  }
  filter(test: Callback, error: unknown): Task {
    checkFunction("filter", test);
    return onOk(this, (success, fiber) => {
      if (test(success.value) || fiber.stop) return success;
      return err(typeof error === "function" ? (error as Callback)(success.value) : error);
    });
  }
  catchTag(tag: unknown, f: Callback): Task {
    if (typeof tag !== "string") throw misuse("catchTag", "a tag as a string", tag);
    checkFunction("catchTag", f);
    return onErr(this, (error, fiber) =>
      tagOf(error) === tag ? follow(fiber, "catchTag", f(error), f) : err(error),
    );
  }
  tap(f: Callback): Task {
    return this.tapIf(() => true, checkFunction("tap", f));
  }
  tapErr(f: Callback): Task {
    return this.tapErrIf(() => true, checkFunction("tapErr", f));
  }
  tapIf(test: Callback, f: Callback): Task {
    const look = looking("tapIf", test, f);
    return onOk(this, (success, fiber) => look(fiber, success, success.value));
  }
  tapErrIf(test: Callback, f: Callback): Task {
    const look = looking("tapErrIf", test, f);
    return onErr(this, (error, fiber) => look(fiber, err(error), error));
  }
  toVoid(): Task {
    return onOutcome(this, (outcome) => (outcome.ok ? ok() : outcome));
  }
  orThrow(f?: Callback): Task {
    checkOptionalFunction("orThrow", f);
    return onErr(this, (error, fiber) => fiber.defect(f ? f(error) : error));
  }

  timeout(ms: number): Task {
    checkedTime("timeout", "ms", ms);
    return around(this, (fiber) => startTimeout(fiber, ms));
  }
  retry(options: RetryOptions<unknown>): Task {
    return new Task(Op.Primitive, retrying(this, options));
  }
  result(): Task {
    return onOutcome(this, (outcome) => (outcome.op ? outcome : ok(outcome)));
  }
  catchThrown(f: Callback = toThrown): Task {
    checkFunction("catchThrown", f);
    return onOutcome(this, (outcome, fiber) =>
      isDefect(outcome) && !fiber.stop ? err(f(outcome.cause)) : outcome,
    );
  }
  finally(cleanup: Callback): Task {
    checkFunction("finally", cleanup);
    return onOutcome(this, (outcome, fiber) => cleanUpAfter(fiber, outcome, cleanup, toExit(outcome)));
  }
  onCancel(cleanup: Callback): Task {
    checkFunction("onCancel", cleanup);
    return onOutcome(this, (outcome, fiber) =>
      fiber.stop && outcome.op ? cleanUpAfter(fiber, outcome, cleanup, fiber.stop.halt.cause) : outcome,
    );
  }
  shield(): Task {
    return around(this, shield);
  }
  abandonable(): unknown {
    return primitive((fiber) => startAbandonable(fiber, this));
  }
  fork(): unknown {
    return primitive((fiber) => startFork(fiber, this, primitive));
  }

  run(options?: unknown): Promise<AnyResult> {
    return runTask(this, options);
  }
  start(options?: unknown): unknown {
    return startTask(this, options, primitive);
  }

  toString(): string {
    return "Task";
  }
  [INSPECT](): string {
    return "Task (not started: call .run(), or yield* it)";
  }
  [Symbol.iterator](): Yielding {
    return new Yielding(this);
  }
}
Object.assign(Task.prototype, { [KIND]: "Task" });

const onOutcome = (task: Task, handler: Handler): Task => new Task(Op.Handle, task, handler);

const onOk = (task: Task, chained: Chained): Task => new Task(Op.Chain, task, chained);

const onErr = (task: Task, recover: (error: unknown, fiber: Fiber) => Next): Task =>
  onOutcome(task, (outcome, fiber) => (outcome.ok === false ? recover(outcome.error, fiber) : outcome));

const around = (task: Task, enter: (fiber: Fiber) => void): Task =>
  new Task(Op.Primitive, (fiber: Fiber): Task => {
    enter(fiber);
    return task;
  });

/** Has the fiber go on with `original` if the work that it starts next succeeds. */
function keep(fiber: Fiber, original: Outcome): Fiber {
  fiber.handle((outcome) => (outcome.ok ? original : outcome));
  return fiber;
}

function looking(
  where: string,
  test: Callback,
  f: Callback,
): (fiber: Fiber, original: Outcome, payload: unknown) => Next {
  checkFunction(where, test);
  checkFunction(where, f);
  return (fiber, original, payload) =>
    test(payload) && !fiber.stop ? runEffect(keep(fiber, original), f(payload)) : original;
}

/** Makes a Task. The class is untyped, so the caller's signature says what it gives. */
export const instruction = (op: Instruction["op"], source: unknown, argument?: unknown): AnyTask =>
  new Task(op, source, argument) as unknown as AnyTask;

export const primitive = (begin: Primitive): AnyTask => instruction(Op.Primitive, begin);
