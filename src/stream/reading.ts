import { isAsyncIterable, isIterable } from "../core/collection.js";
import { type Channel, isChannel } from "../coordination/channel.js";
import { ok } from "../result/result.js";
import type { Fiber } from "../runtime/fiber.js";
import type { Work } from "../runtime/instruction.js";
import type { Items } from "../runtime/source.js";
import { Iterating, type Origin } from "./iterating.js";
import { type Downstream, NOTHING, type Open, Stage } from "./stage.js";

export type Readable = Items | Channel<unknown>;

export const isReadable = (value: unknown): value is Readable =>
  isIterable(value) || isAsyncIterable(value) || isChannel(value);

/** Chooses the first stage for a source. An array that may throw an Err goes the long way, which catches it. */
export function reading(origin: Origin, source: Readable): Open {
  if (isChannel(source)) return (downstream) => new Receiving(origin.where, downstream, source);
  if (Array.isArray(source) && !origin.onThrow)
    return (downstream) => new Indexing(origin.where, downstream, source);
  return (downstream) => new Iterating(downstream, origin, source);
}

/** Reads an array by index, because that is faster. */
class Indexing extends Stage {
  private index = 0;

  constructor(
    name: string,
    downstream: Downstream,
    private readonly array: unknown[],
  ) {
    super(name, downstream);
  }

  override poll(): unknown {
    if (this.index < this.array.length) return this.array[this.index++];
    this.end(ok());
    return NOTHING;
  }

  protected begin(): void {
    this.downstream.onReady(this);
  }
}

/** Receives from a Channel only when it is asked for an item, so that the rest stay there for other receivers. */
class Receiving extends Stage {
  private readonly receive: Work;
  private readonly worker: Fiber;
  private item: unknown = NOTHING;
  /** Whether it has asked for an item that it has yet to hand over. */
  private asked = false;

  constructor(name: string, downstream: Downstream, channel: Channel<unknown>) {
    super(name, downstream);
    // A Task is an instruction.
    this.receive = channel.receive() as unknown as Work;
    this.worker = this.addWorker((outcome) => {
      if (outcome.ok === false) this.end(ok());
      if (!outcome.ok) return;
      this.item = outcome.value;
      downstream.onReady(this);
    });
  }

  override poll(): unknown {
    if (!this.asked) this.runOn(this.worker, this.receive);
    const { item } = this;
    this.item = NOTHING;
    this.asked = item === NOTHING;
    return item;
  }

  protected begin(): void {
    this.downstream.onReady(this);
  }
}
