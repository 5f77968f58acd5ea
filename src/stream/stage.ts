import { cancel } from "../runtime/cancellation.js";
import type { Fiber } from "../runtime/fiber.js";
import type { Next } from "../runtime/instruction.js";
import { isDefect, type Outcome, type Settled } from "../runtime/outcome.js";
import type { Wait } from "../runtime/wait.js";
import { ok } from "../result/result.js";
import type { EarlyEnd, Pipeline } from "./pipeline.js";

/** What `poll` gives while there is no item. Every copy of the package shares it. */
export const NOTHING = /* @__PURE__ */ Symbol.for("tworail.nothing");

/** Makes the stage of a Stream for one run. It runs none of the program's code. */
export type Open = (downstream: Downstream) => Stage;

/** What a stage gives its items to. */
export interface Downstream {
  readonly pipeline: Pipeline;
  readonly depth: number;
  /** Makes the fiber of a new stage. */
  adopt(stage: Stage): Fiber;
  /** The stage may have an item now. */
  onReady(stage: Stage): void;
  /** The stage has given its last item. Its cleanup may still be going on. */
  onEnd(result: Settled, stage: Stage): void;
}

/**
 * One step of a running stream. Items are pulled: nothing moves until the next stage polls. Ends are pushed.
 *
 * Each stage is what a fiber of its own waits for, whose members are its workers and the stages before it. So a
 * cancellation, a trace and `dump` walk a stream as they walk any other work.
 */
export abstract class Stage implements Wait, Downstream {
  readonly pipeline: Pipeline;
  readonly depth: number;
  readonly fiber: Fiber;
  /** How it ended, once it has no more items to give. */
  result: Settled | undefined = undefined;
  nextDue: Stage | undefined = undefined;
  /** Whether it has had its first turn. One that is cancelled before that never begins. */
  begun = false;
  protected state: "open" | "stopped" | "closed" = "open";
  private isDue = false;
  private readonly children = new Set<Fiber>();
  /** How many of its children it has to wait for. An idle worker does not count. */
  private busy = 0;

  constructor(
    readonly name: string,
    protected readonly downstream: Downstream,
  ) {
    this.pipeline = downstream.pipeline;
    this.depth = downstream.depth + 1;
    this.fiber = downstream.adopt(this);
    this.fiber.wait = this;
    this.schedule();
  }

  /** Hands over the next item. After `NOTHING`, the stage calls `onReady` or `onEnd` when that may have changed. */
  poll(): unknown {
    return NOTHING;
  }
  /** Its first turn. */
  protected abstract begin(): void;
  /** Each later turn that it asked for, until it ends or is cancelled. */
  protected advance(): void {}
  /** It has ended or been cancelled, and its children may still be running. */
  protected stop(): void {}
  /** Its children have ended. Gives its own cleanup. */
  protected close(): Next {
    return ok();
  }
  /** A stage before it has finished its cleanup. */
  protected onClosed(_stage: Stage): void {}

  onReady(_stage: Stage): void {
    this.downstream.onReady(this);
  }

  onEnd(result: Settled, _stage: Stage): void {
    this.end(result);
  }

  get members(): Fiber[] {
    return [...this.children];
  }

  cancel(): void {
    this.schedule();
  }

  adopt(stage: Stage): Fiber {
    const fiber = this.addWorker(() => {
      this.children.delete(fiber);
      this.onClosed(stage);
    });
    // A timeout's trace looks at the oldest running item first, and only then at where items come from.
    fiber.index = Infinity;
    this.busy++;
    return fiber;
  }

  takeTurn(): void {
    this.isDue = false;
    if (this.result ?? this.fiber.cancellation) this.windDown();
    else if (this.begun) this.advance();
    else {
      this.begun = true;
      this.begin();
    }
  }

  /** Asks for a turn. Only a job of the pipeline's scheduler may call it. */
  protected schedule(): void {
    if (!this.isDue) this.pipeline.schedule(this);
    this.isDue = true;
  }

  /** Polls an earlier stage. A busy stream may never let a timer run, so this is where a deadline is noticed. */
  protected pull(from: Stage | undefined): unknown {
    const { fiber } = this;
    fiber.deadline?.poll();
    if (!from?.begun || from.result || from.fiber.cancellation) return NOTHING;
    const item = from.poll();
    return fiber.cancellation ? NOTHING : item;
  }

  /** Ends after the items that it has given, and cancels whatever still runs for it. */
  protected end(result: Settled): void {
    if (this.result) return;
    this.result = result;
    this.cancelChildren(result);
    this.schedule();
  }

  protected cancelChildren(because: Settled): void {
    if (this.busy === 0) return;
    const halt: EarlyEnd = Object.assign(this.fiber.cancelled(), { because });
    for (const child of this.children) cancel(child, halt);
  }

  /** Makes a fiber for `runOn`. `onOutcome` is told of a defect too, after the pipeline has taken it. */
  protected addWorker(onOutcome: (outcome: Outcome) => void): Fiber {
    const worker = this.fiber.spawn((outcome) => {
      if (isDefect(outcome)) this.pipeline.fail(outcome, worker);
      if (--this.busy === 0 && this.state === "stopped") this.schedule();
      onOutcome(outcome);
    });
    this.children.add(worker);
    if (this.fiber.cancellation) cancel(worker, this.fiber.cancellation.halt);
    return worker;
  }

  protected runOn(worker: Fiber, work: Next): void {
    this.busy++;
    worker.execute(work);
  }

  private windDown(): void {
    const { fiber, result } = this;
    if (this.state === "closed") return;
    if (this.state === "open") {
      this.state = "stopped";
      this.stop();
      // In a turn of its own, so that it closes even if a callback of the next stage throws.
      this.schedule();
      if (result && !fiber.cancellation) this.downstream.onEnd(result, this);
    } else if (this.busy === 0) {
      this.state = "closed";
      fiber.wait = undefined;
      fiber.execute(this.close());
    }
  }
}
