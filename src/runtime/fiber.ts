import { ok } from "../result/result.js";
import { type Cancellation, enforce } from "./cancellation.js";
import { runForeign } from "./foreign.js";
import { Continuation, type Frame, type Observe, Observer } from "./frame.js";
import { type Next, PROTOCOL } from "./instruction.js";
import { Halt, type Outcome } from "./outcome.js";
import { type Job, Scheduler } from "./scheduler.js";
import { outermostScope, Scope, type Terms } from "./scope.js";
import { defaultReason } from "./signal.js";
import type { Listener } from "./step.js";
import { trace } from "./trace.js";
import type { Wait } from "./wait.js";

export type OnEnd = (outcome: Outcome, fiber: Fiber) => void;

/** One thread of work: a run, a fork, or a member of a group. It keeps its own stack. */
export class Fiber implements Job {
  /** It changes while the fiber is inside `provide`. */
  scheduler: Scheduler;
  onEnd: OnEnd | undefined = undefined;
  after: Job | undefined = undefined;
  private next: Next = undefined;

  top: Frame | undefined = undefined;
  wait: Wait | undefined = undefined;
  listener: Listener | undefined = undefined;
  /** The innermost scope. A fiber's outermost one is made only when something asks for it. */
  scope: Scope | undefined = undefined;
  /** Its place in its group. */
  index = 0;
  /** Only a fork has this: the scope that it was started in. */
  declare forkedIn?: Scope;

  /** How many shields it is inside. */
  shields = 0;
  /** For each number of shields, the outermost cancellation that is due there. */
  cancellations: (Cancellation | undefined)[] | undefined = undefined;
  /** The cancellation in force: `cancellations[shields]`. */
  cancellation: Cancellation | undefined = undefined;
  /** The earliest timeout around it that no shield holds back. */
  deadline: { readonly due: number; poll(): void } | undefined;

  /** Only a run's own fiber is made directly. All others come from `spawn`. */
  constructor(public parent?: Fiber) {
    this.scheduler = parent?.scheduler ?? new Scheduler();
    this.deadline = parent?.deadline;
  }

  /** Makes a child. It is of this fiber's class, so that a subclass sees the whole of a run. */
  spawn(onEnd?: OnEnd): Fiber {
    const child = new (this.constructor as typeof Fiber)(this);
    child.onEnd = onEnd;
    return child;
  }

  /** Only the fiber of `injectFaults` has this. It sees each turn of the loop first, and may change what is done. */
  intercept?(next: NonNullable<Next>): NonNullable<Next>;

  /** Only the fiber of `injectFaults` has this. It is told of each promise that is waited for. */
  track?(handled: PromiseLike<void> | false): void;

  push(frame: Frame): void {
    frame.below = this.top;
    this.top = frame;
  }

  /** Has `proceed` go on from the Ok of the work that is started next. */
  afterOk(proceed: (fiber: Fiber, value: unknown) => Next): void {
    this.push(new Continuation(proceed, undefined));
  }

  /** Has `observe` see how the work that is started next ends. */
  observe(observe: Observe): void {
    this.push(new Observer(observe));
  }

  /** Gives the work that is started next a scope. With `terms`, it may hand what it holds to the one around it. */
  openScope(terms?: Terms): Scope {
    const scope = (this.scope = new Scope(this, this.shields, this.scheduler.tick(), this.scope, terms));
    this.push(scope);
    return scope;
  }

  nearestScope(): Scope {
    return (this.scope ??= outermostScope(this));
  }

  defect(cause: unknown): Halt {
    trace(this, cause);
    return new Halt(undefined, { size: 1, cause }, this.scheduler.tick());
  }

  /** The outcome of cancelled work. The default reason costs microseconds and is seldom read, so it is made on demand. */
  cancelled(reason?: unknown): Halt {
    const first = {
      get error(): unknown {
        return reason === undefined ? (reason = defaultReason()) : reason;
      },
    };
    return new Halt(first, undefined, this.scheduler.tick());
  }

  /** Starts a run, and goes on until its first wait. Traces find this method in a stack by its name. */
  beginTworailRun(work: Next): void {
    const { scheduler } = this;
    this.execute(work);
    scheduler.drain();
  }

  /** Ends the wait, from inside another job of its scheduler. */
  resume(next: Next): void {
    this.wait = undefined;
    this.next = next;
    this.scheduler.push(this);
  }

  run(): void {
    const { next } = this;
    this.next = undefined;
    this.execute(next);
  }

  /** The loop. A throw from an instruction or a frame, and so from the user's callbacks, is a defect at that point. */
  execute(current: Next): void {
    while (current) {
      try {
        if (this.intercept) current = this.intercept(current);
        if (this.cancellation) current = enforce(this, this.cancellation, current);
        if (current.protocol === PROTOCOL)
          current = current.begin
            ? current.begin(this, current.first, current.second)
            : (current.first as Next);
        else if (isOutcome(current)) {
          if (current.ok === false) trace(this, current.error);
          const frame = this.top ?? (this.scope?.owner === this && this.scope);
          if (!frame) break;
          current = this.pass(frame, current);
        } else current = runForeign(this, current satisfies never);
      } catch (cause) {
        current = this.defect(cause);
      }
    }
    if (current) this.onEnd?.(current, this);
  }

  /** Goes on from a value. It skips one Ok and one turn of the loop where it can: see the Task benchmarks. */
  succeed(value: unknown): Next {
    const { top } = this;
    if (!top || this.cancellation || this.deadline) return ok(value);
    this.top = top.below;
    return top.onOk(this, value);
  }

  private pass(frame: Frame, outcome: Outcome): Next {
    if (
      this.deadline &&
      !this.cancellation &&
      frame.continuesProgram === (outcome.ok ? "afterOk" : "afterErr")
    ) {
      this.deadline.poll();
      if (this.cancellation as Cancellation | undefined) return outcome;
    }
    this.top = frame.below;
    return outcome.ok ? frame.onOk(this, outcome.value) : frame.onFailure(this, outcome);
  }
}

const isOutcome = (next: NonNullable<Next>): next is Outcome => next.ok !== undefined || !!next.halted;
