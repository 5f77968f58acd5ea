import { Queue } from "../coordination/queue.js";
import { ok } from "../result/result.js";
import type { Settled } from "../runtime/outcome.js";
import { connect } from "./relay.js";
import { type Downstream, NOTHING, type Open, Stage } from "./stage.js";

/** Holds no items: it polls the inputs that may have one, in turn. */
export class Merging extends Stage {
  private readonly ready = new Queue<Stage>();
  /** The inputs that have not ended, and whether each is in `ready`. */
  private readonly inputs = new Map<Stage, boolean>();

  constructor(
    downstream: Downstream,
    private readonly sources: Open[],
  ) {
    super("Stream.merge", downstream);
  }

  override poll(): unknown {
    for (let first; (first = this.ready.first);) {
      const input = first.value;
      this.ready.remove(first);
      if (!this.inputs.has(input)) continue;
      this.inputs.set(input, false);
      const item = this.pull(input);
      if (item === NOTHING) continue;
      this.enqueue(input);
      return item;
    }
    return NOTHING;
  }

  override onReady(input: Stage): void {
    this.enqueue(input);
    this.downstream.onReady(this);
  }

  override onEnd(result: Settled, input: Stage): void {
    this.inputs.delete(input);
    if (!result.ok || this.inputs.size === 0) this.end(result);
  }

  protected begin(): void {
    for (const source of this.sources) this.inputs.set(connect(this, source), false);
    if (this.inputs.size === 0) this.end(ok());
  }

  private enqueue(input: Stage): void {
    if (this.inputs.get(input) !== false) return;
    this.inputs.set(input, true);
    this.ready.add(input);
  }
}
