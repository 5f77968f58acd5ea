import type { Settled } from "../runtime/outcome.js";
import { now, startTimer } from "../runtime/timer.js";
import { NOTHING } from "./stage.js";
import { Transform } from "./transform.js";

export interface BatchPlan {
  readonly size: number;
  readonly ms: number;
}

/** The time that one batch has left. */
interface Alarm {
  readonly stop: () => void;
  /** Notices the time between items that never let a timer run. */
  readonly isLate: () => boolean;
}

/** Fills one array at a time. One whose time is up goes on filling until the next stage takes it. */
export class Batching extends Transform<BatchPlan> {
  private items: unknown[] = [];
  private isReady = false;
  private alarm: Alarm | undefined = undefined;
  private upstreamResult: Settled | undefined = undefined;

  override poll(): unknown {
    if (!this.isReady) return NOTHING;
    const { items } = this;
    this.items = [];
    this.isReady = false;
    if (this.upstreamResult) this.end(this.upstreamResult);
    else this.schedule();
    return items;
  }

  override onReady(): void {
    this.schedule();
  }

  override onEnd(result: Settled): void {
    this.upstreamResult = result;
    if (this.items.length > 0) this.release();
    else this.end(result);
  }

  protected override advance(): void {
    const { size, ms } = this.argument;
    const { items } = this;
    for (let item; items.length < size && (item = this.pull(this.upstream)) !== NOTHING;) {
      if (items.push(item) === size) this.release();
      else if (items.length === 1 && ms < Infinity) this.setAlarm(ms);
      else if (this.alarm?.isLate()) {
        this.release();
        this.schedule();
        return;
      }
    }
  }

  protected override stop(): void {
    this.alarm?.stop();
    this.alarm = undefined;
  }

  private release(): void {
    this.stop();
    this.isReady = true;
    this.downstream.onReady(this);
  }

  private setAlarm(ms: number): void {
    const { scheduler } = this.pipeline;
    // No timer fires in less than a millisecond. Fake timers may drive only one of the clocks, and then decide alone.
    const length = Math.max(ms, 1);
    const due = now() + length;
    const dueDate = Date.now() + length;
    const ring = (): void => {
      if (this.alarm === alarm) this.release();
    };
    scheduler.listen();
    const alarm = (this.alarm = {
      stop: startTimer(ms, () => scheduler.post(ring)),
      isLate: () => Date.now() > dueDate && now() > due,
    });
  }
}
