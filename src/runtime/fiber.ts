import { ok } from "../result/result.js";
import { advanceBlock, type Block, failBlock } from "./block.js";
import { applyStop, type Stop, type Watcher } from "./cancellation.js";
import { type Chained, type Handler, type Next, Op, type Outcome, type Primitive } from "./instruction.js";
import { Halt } from "./outcome.js";
import type { Job, Scheduler } from "./scheduler.js";
import type { Scope } from "./scope.js";
import { follow, type Listener, startStep } from "./step.js";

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
  declare onEnd: ((outcome: Outcome, fiber: Fiber) => void) | undefined;

  after: Job | undefined = undefined;
  next: Next = undefined;
  top: Frame | undefined = undefined;
  wait: Wait | undefined = undefined;
  /** The innermost scope. A fiber's outermost one is made only when something asks for it. */
  scope: Scope | undefined = undefined;
  /** Its place in its group. */
  index = 0;
  /** It attaches the same pair to every promise, until it leaves one behind. */
  onValue: Listener | undefined = undefined;
  onRejection: Listener | undefined = undefined;

  /** How many shields it is inside. */
  shields = 0;
  /** For each number of shields, the outermost cancellation that is due there. */
  stops: (Stop | undefined)[] | undefined = undefined;
  /** The cancellation in force: `stops[shields]`. */
  stop: Stop | undefined = undefined;
  watchers: Watcher[] | undefined = undefined;

  constructor(scheduler: Scheduler, onEnd?: Fiber["onEnd"]) {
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
    return new Halt(undefined, { size: 1, cause }, this.scheduler.tick());
  }

  /** The default reason costs microseconds and is seldom read, so it is made on demand. */
  cancellation(reason?: unknown): Halt {
    const first = {
      get error(): unknown {
        return reason === undefined ? (reason = AbortSignal.abort().reason as unknown) : reason;
      },
    };
    return new Halt(first, undefined, this.scheduler.tick());
  }

  /** Ends the wait, from inside another job. */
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

  /** The loop. Every call into user code happens under its `try`, so a throw becomes a defect at that point. */
  execute(current: Next): void {
    while (current) {
      try {
        if (this.stop) current = applyStop(this.stop, current);
        const { op } = current;
        if (op === undefined || op === Op.Halt) {
          const frame = this.top ?? (this.scope?.owner === this && this.scope);
          if (!frame) break;
          current = this.pass(frame, current);
        } else if (op === Op.Step) current = startStep(this, current);
        else if (op === Op.Primitive)
          current = (current.source as Primitive)(this, current.argument as never);
        else {
          if (op !== Op.Done) this.top = { op, callback: current.argument, below: this.top };
          current = current.source as Next;
        }
      } catch (cause) {
        current = this.defect(cause);
      }
    }
    if (current) this.onEnd?.(current, this);
  }

  /** Gives a value to a frame that needs no Ok around it. */
  feed(frame: Frame, value: unknown): Next {
    if (frame.op === Op.Block) return advanceBlock(frame as Block, value);
    const { op, callback, below } = frame as CallbackFrame;
    this.top = below;
    const answer = (callback as Callback)(value);
    return op === Op.Map ? ok(answer) : follow(this, "andThen", answer, callback);
  }

  private pass(frame: Frame, outcome: Outcome): Next {
    if (outcome.ok && frame.op <= Op.Block) return this.feed(frame, outcome.value);
    if (frame.op === Op.Block) return failBlock(frame as Block, outcome);
    this.top = frame.below;
    if (frame.op === Op.Scope) return frame.resume(outcome);
    return outcome.ok || frame.op === Op.Handle
      ? ((frame as CallbackFrame).callback as Handler)(outcome, this)
      : outcome;
  }
}
