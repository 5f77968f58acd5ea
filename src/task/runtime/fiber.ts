import { ok } from "../../result/result.js";
import { applyStop, type Stop, type Watcher } from "./cancellation.js";
import { type Chained, type Handler, type Next, Op, type Outcome, type Primitive } from "./instruction.js";
import { defect, type Halt } from "./outcome.js";
import type { Job, Scheduler } from "./scheduler.js";
import type { Scope } from "./scope.js";
import { follow, type PromiseCallbacks, startStep } from "./step.js";

interface CallbackFrame {
  readonly op: Op.Map | Op.Then | Op.Chain | Op.Handle;
  readonly callback: unknown;
  readonly below: Frame | undefined;
}

/** What a fiber does with the outcome of the work above it on its stack. */
export type Frame = CallbackFrame | Scope;

/** What a suspended fiber is waiting for. */
export interface Wait {
  /** Acts on a cancellation of the fiber. It may be called more than once. */
  interrupt(fiber: Fiber, halt: Halt): void;
  /** The fibers that a cancellation goes on to. */
  readonly members?: Fiber[];
}

type Callback = (value: unknown) => unknown;

/** One thread of work: a run, a fork, or a member of a group. It keeps its own stack. */
export class Fiber implements Job {
  declare readonly scheduler: Scheduler;
  declare onEnd: (outcome: Outcome, fiber: Fiber) => void;

  after: Job | undefined = undefined;
  next: Next = undefined;
  top: Frame | undefined = undefined;
  wait: Wait | undefined = undefined;
  /** The innermost scope. A fiber's outermost one is made only when something asks for it. */
  scope: Scope | undefined = undefined;
  /** Its place in its group. */
  index = 0;
  callbacks: PromiseCallbacks | undefined = undefined;

  /** How many shields it is inside. */
  shields = 0;
  /** For each number of shields, the outermost cancellation that is due there. */
  stops: (Stop | undefined)[] | undefined = undefined;
  /** The cancellation in force: `stops[shields]`. */
  stop: Stop | undefined = undefined;
  watchers: Watcher[] | undefined = undefined;

  constructor(scheduler: Scheduler, onEnd: Fiber["onEnd"]) {
    this.scheduler = scheduler;
    this.onEnd = onEnd;
  }

  handle(callback: Handler): void {
    this.top = { op: Op.Handle, callback, below: this.top };
  }

  chain(callback: Chained): void {
    this.top = { op: Op.Chain, callback, below: this.top };
  }

  defect(cause: unknown): Halt {
    return defect(cause, this.scheduler.tick());
  }

  /** Ends the wait, from inside another job. */
  resume(next: Next): void {
    this.wait = undefined;
    this.next = next;
    this.scheduler.push(this);
  }

  /** The loop. Every call into user code happens under its `try`, so a throw becomes a defect at that point. */
  run(): void {
    let current = this.next;
    this.next = undefined;
    while (current) {
      try {
        if (this.stop) current = applyStop(this.stop, current);
        const { op } = current;
        if (op === undefined || op === Op.Halt) {
          const frame = this.top;
          if (frame) {
            this.top = frame.below;
            current = this.pass(frame, current);
          } else if (this.scope?.owner === this) current = this.scope.resume(current);
          else break;
        } else if (op <= Op.Handle) {
          this.top = { op: op as Op.Handle, callback: current.argument, below: this.top };
          current = current.source as Next;
        } else if (op === Op.Done) current = current.source as Next;
        else if (op === Op.Primitive) current = (current.source as Primitive)(this);
        else current = startStep(this, current);
      } catch (cause) {
        current = this.defect(cause);
      }
    }
    if (current) this.onEnd(current, this);
  }

  private pass(frame: Frame, outcome: Outcome): Next {
    if (frame.op === Op.Block || frame.op === Op.Scope) return frame.resume(outcome);
    const { op, callback } = frame as CallbackFrame;
    if (op === Op.Handle) return (callback as Handler)(outcome, this);
    if (!outcome.ok) return outcome;
    if (op === Op.Map) return ok((callback as Callback)(outcome.value));
    if (op === Op.Then) return follow(this, "andThen", (callback as Callback)(outcome.value), callback);
    return (callback as Chained)(outcome, this);
  }
}
