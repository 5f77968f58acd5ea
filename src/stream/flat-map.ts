import { isIterable } from "../core/collection.js";
import { blame, misuse } from "../core/misuse.js";
import type { Settled } from "../runtime/outcome.js";
import { isStream, openerOf } from "./identity.js";
import { reading } from "./reading.js";
import { connect } from "./relay.js";
import { NOTHING, type Open, type Stage } from "./stage.js";
import { type Callback, Transform } from "./transform.js";

/** Reads what `f` gives for one item to its end, cleanup included, before it takes the next. */
export class FlatMapping extends Transform<Callback> {
  private inner: Stage | undefined = undefined;
  /** An array needs no stage, which makes the common case several times as fast. */
  private array: unknown[] | undefined = undefined;
  private index = 0;
  private upstreamResult: Settled | undefined = undefined;

  override poll(): unknown {
    const { argument: f } = this;
    while (!this.inner) {
      if (this.array) return this.nextOf(this.array);
      const item = this.pull(this.upstream);
      if (item === NOTHING) return NOTHING;
      const given = f(item);
      if (!Array.isArray(given)) this.inner = this.openInner(given);
      else if (given.length > 0) this.array = given;
    }
    return this.pull(this.inner);
  }

  override onEnd(result: Settled, stage: Stage): void {
    if (stage === this.upstream) {
      this.upstreamResult = result;
      this.endIfDone();
    } else if (!result.ok) this.end(result);
  }

  protected override onClosed(stage: Stage): void {
    if (stage !== this.inner || this.fiber.cancellation) return;
    this.inner = undefined;
    this.endIfDone();
    this.downstream.onReady(this);
  }

  private nextOf(array: unknown[]): unknown {
    const item = array[this.index++];
    if (this.index >= array.length) {
      this.array = undefined;
      this.index = 0;
      this.endIfDone();
    }
    return item;
  }

  private openInner(given: unknown): Stage {
    const inner = connect(this, this.openerFor(given));
    inner.fiber.index = 0;
    return inner;
  }

  private openerFor(given: unknown): Open {
    if (isStream(given)) return openerOf(given);
    if (isIterable(given)) return reading({ where: this.name }, given);
    const advice = "For a Task or a Result use traverse, and for an async iterable Stream.from.";
    throw blame(misuse(this.name, "an iterable or a Stream", given, advice), this.argument);
  }

  private endIfDone(): void {
    if (this.upstreamResult && !this.inner && !this.array) this.end(this.upstreamResult);
  }
}
