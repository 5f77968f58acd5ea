import { misuse } from "../core/misuse.js";
import { Waiters } from "../coordination/waiters.js";
import { ok } from "../result/result.js";
import type { Fiber } from "../runtime/fiber.js";
import type { Next } from "../runtime/instruction.js";
import type { Settled } from "../runtime/outcome.js";
import { toTask } from "../task/task.js";
import { type Downstream, NOTHING, Stage } from "./stage.js";
import type { Emit } from "./types.js";

interface Offer {
  readonly item: unknown;
  readonly emitter: Fiber;
}

/** Runs a body on a fiber of its own. Each item stays with its `emit` until the next stage takes it. */
export class Emitting extends Stage {
  private readonly offers = new Waiters<Offer>("the next stage to take an item");
  /** No other is taken until its emitter has gone on, so that only the winner of a race of emits delivers. */
  private taken: Offer | undefined = undefined;
  private bodyEnded = false;
  private bodyResult: Settled | undefined = undefined;

  constructor(
    downstream: Downstream,
    private readonly body: (emit: Emit<unknown>) => unknown,
  ) {
    super("Stream.gen", downstream);
  }

  override poll(): unknown {
    for (let first; !this.taken && (first = this.offers.first);) {
      const { want: offer, wake } = first.value;
      const { emitter, item } = offer;
      this.offers.remove(first);
      if (emitter.cancellation) continue;
      this.taken = offer;
      if (emitter.scheduler === this.pipeline.scheduler) emitter.resume(ok());
      else wake(ok());
      return item;
    }
    return NOTHING;
  }

  protected begin(): void {
    const { body } = this;
    const offer = this.offer.bind(this);
    // An emit ends with nothing or is cancelled, and the body is a Task.
    const work = body((item) => toTask(offer, item, undefined) as ReturnType<Emit<unknown>>) as Next;
    const worker = this.addWorker((outcome) => {
      this.bodyEnded = true;
      if (!outcome.halted) this.bodyResult = outcome.ok ? ok() : outcome;
      this.report();
    });
    this.pipeline.scheduler.listen();
    this.runOn(worker, work);
  }

  /** The emits that the cancellation did not reach drop their items. */
  protected override stop(): void {
    for (let entry = this.offers.first; entry; entry = entry.after) {
      if (!entry.value.want.emitter.cancellation) entry.value.wake(ok());
    }
  }

  private offer(emitter: Fiber, item: unknown): Next {
    if (this.bodyEnded) {
      const advice = "That body has ended: emit in it, or in work that it waits for.";
      throw misuse("emit", "an item while the body of its Stream.gen runs", item, advice);
    }
    if (this.fiber.cancellation) return ok();
    const offer = { item, emitter };
    this.offers.wait(emitter, offer, (outcome) => {
      if (this.taken === offer) this.taken = undefined;
      this.reportFrom(emitter);
      return outcome;
    });
    this.reportFrom(emitter);
    return undefined;
  }

  /** An emit may be run inside `provide`, or in another run. */
  private reportFrom(emitter: Fiber): void {
    const { scheduler } = this.pipeline;
    if (emitter.scheduler === scheduler) this.report();
    else scheduler.post(() => this.report());
  }

  private report(): void {
    if (this.offers.first) this.downstream.onReady(this);
    else if (this.bodyResult) this.end(this.bodyResult);
  }
}
