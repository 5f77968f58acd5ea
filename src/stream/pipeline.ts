import { cancel } from "../runtime/cancellation.js";
import type { Fiber } from "../runtime/fiber.js";
import { combine, type Halt, type Outcome, type Settled } from "../runtime/outcome.js";
import type { Job, Scheduler } from "../runtime/scheduler.js";
import type { Wait } from "../runtime/wait.js";
import type { Downstream, Open, Stage } from "./stage.js";

/** A cancellation that a stage asked for, and the Result that made it ask. */
export type EarlyEnd = Halt & { readonly because?: Settled };

/**
 * One run of a stream, and what the fiber that runs it waits for. As a job, it gives one stage a turn. Stages take
 * turns oldest first, so a busy one cannot starve another.
 */
export class Pipeline implements Job, Wait, Downstream {
  after: Job | undefined = undefined;
  readonly name = "a Stream";
  readonly members: Fiber[] = [];
  readonly pipeline = this;
  readonly depth = 0;
  readonly scheduler: Scheduler;
  private readonly sink: Stage;
  private defects: Outcome | undefined = undefined;
  /** The stages that are due a turn, linked through `nextDue`: see the pipeline benchmarks. */
  private firstDue: Stage | undefined = undefined;
  private lastDue: Stage | undefined = undefined;
  private queued = false;
  private closed = false;

  constructor(
    private readonly parent: Fiber,
    openSink: Open,
  ) {
    this.scheduler = parent.scheduler;
    parent.wait = this;
    this.sink = openSink(this);
  }

  get ending(): Outcome | undefined {
    return this.defects ?? this.sink.result;
  }

  adopt(): Fiber {
    const fiber = this.parent.spawn(() => (this.closed = true));
    this.members.push(fiber);
    return fiber;
  }

  // The last stage gives no items, and its result is read once it has closed.
  onReady(): void {}
  onEnd(): void {}

  schedule(stage: Stage): void {
    if (this.lastDue) this.lastDue.nextDue = stage;
    else this.firstDue = stage;
    this.lastDue = stage;
    if (!this.queued) this.scheduler.push(this);
    this.queued = true;
  }

  run(): void {
    const stage = this.firstDue;
    if (!stage) {
      this.queued = false;
      // With no ending of its own, it was the parent's cancellation that closed it.
      if (this.closed && this.parent.wait === this)
        this.parent.resume(this.ending ?? this.parent.cancellation?.halt);
      return;
    }
    this.firstDue = stage.nextDue;
    if (!stage.nextDue) this.lastDue = undefined;
    stage.nextDue = undefined;
    // Queued first, so that the fibers which this turn starts or resumes reach their next wait before another turn.
    // Behind any wake-ups, which a busy stream would otherwise leave to pile up.
    if (this.scheduler.inbox) this.scheduler.post(() => this.run());
    else this.scheduler.push(this);
    try {
      stage.takeTurn();
    } catch (cause) {
      this.fail(stage.fiber.defect(cause), stage.fiber);
    }
  }

  /** Takes a defect from any fiber of the stream, and cancels every stage. */
  fail(defect: Outcome, from: Fiber): void {
    // The reason of an early end is no failure, so the Result that caused it stands in its place.
    const earlyEnd: EarlyEnd | undefined = this.parent.cancellation ? undefined : from.cancellation?.halt;
    this.defects = combine(this.ending ?? earlyEnd?.because, defect);
    cancel(this.sink.fiber, this.parent.cancelled());
  }
}
