import { placeOf } from "../core/collection.js";
import { type Entry, Queue } from "../coordination/queue.js";
import type { Fiber } from "../runtime/fiber.js";
import { isWork, type Next } from "../runtime/instruction.js";
import type { Outcome, Settled } from "../runtime/outcome.js";
import { follow } from "../runtime/step.js";
import { NOTHING } from "./stage.js";
import { Transform } from "./transform.js";

export interface Plan {
  readonly f: (item: unknown, index: number) => unknown;
  readonly concurrency: number;
}

export interface TraversePlan extends Plan {
  readonly window: number;
  readonly ordered: boolean;
}

/** Where the value of an item goes. It holds `NOTHING` until then. */
interface Slot {
  value: unknown;
}

/** Workers are used again, and the idle ones are linked: see the pipeline benchmarks. */
interface Worker {
  readonly fiber: Fiber;
  slot: Slot | undefined;
  nextIdle: Worker | undefined;
}

/** Runs `f` on items, each in a scope of its own, and drops the values. */
export class ForEach<Given extends Plan = Plan> extends Transform<Given> {
  /** How it will end: as the stage before it did, or with an Err of `f`. */
  protected verdict: Settled | undefined = undefined;
  /** The items that have begun and may yet give a value. */
  protected running = 0;
  private started = 0;
  /** Whether the stage before it had nothing when last asked, and has not said otherwise since. */
  private starved = false;
  private idle: Worker | undefined = undefined;

  override onReady(): void {
    this.starved = false;
    this.refill();
  }

  override onEnd(result: Settled): void {
    this.verdict = result;
    this.endIfDone();
  }

  protected hasRoom(): boolean {
    return this.running < this.argument.concurrency;
  }

  protected refill(): void {
    if (!this.starved && this.hasRoom()) this.schedule();
  }

  protected reserve(): Slot | undefined {
    return undefined;
  }

  protected keep(_value: unknown, _slot: Slot | undefined): void {}

  protected endIfDone(): void {
    if (this.verdict && this.running === 0) this.end(this.verdict);
  }

  protected override advance(): void {
    while (this.hasRoom()) {
      const item = this.pull(this.upstream);
      this.starved = item === NOTHING;
      if (this.starved) return;
      const { wait } = this.start(item);
      // An item that has ended, or has queued work of its own, lets that and the other stages go before the next.
      if (!wait || wait.members) break;
    }
    this.refill();
  }

  private start(item: unknown): Fiber {
    const { f } = this.argument;
    const worker = this.idle ?? this.hire();
    const { fiber } = worker;
    const index = (fiber.index = this.started++);
    this.idle = worker.nextIdle;
    this.running++;
    worker.slot = this.reserve();
    let work: Next;
    try {
      const given = f(item, index);
      work = isWork(given) ? given : follow(fiber, this.name + placeOf(index), given, f);
    } catch (cause) {
      work = fiber.defect(cause);
    }
    this.runOn(fiber, work);
    return fiber;
  }

  private hire(): Worker {
    const fiber = this.addWorker((outcome) => this.finished(worker, outcome));
    const worker: Worker = { fiber, slot: undefined, nextIdle: undefined };
    return worker;
  }

  private finished(worker: Worker, outcome: Outcome): void {
    const { slot } = worker;
    if (outcome.halted) return;
    if (outcome.ok) {
      worker.slot = undefined;
      worker.nextIdle = this.idle;
      this.idle = worker;
      this.running--;
      this.keep(outcome.value, slot);
      this.refill();
    } else {
      this.verdict = outcome;
      this.running = 0;
      this.cancelChildren(outcome);
    }
    this.endIfDone();
  }
}

/** Keeps the values until the next stage takes them. */
export class Traverse extends ForEach<TraversePlan> {
  /** In the order of leaving. An item joins when it begins, or if order does not matter, when it has finished. */
  private readonly slots = new Queue<Slot>();

  override poll(): unknown {
    if (!this.hasValue()) return NOTHING;
    // There is a value, so there is a first slot.
    const first = this.slots.first as Entry<Slot>;
    this.slots.remove(first);
    this.refill();
    this.endIfDone();
    return first.value.value;
  }

  protected override hasRoom(): boolean {
    const { concurrency, window, ordered } = this.argument;
    return this.running < concurrency && this.slots.size + (ordered ? 0 : this.running) < window;
  }

  protected override reserve(): Slot | undefined {
    return this.argument.ordered ? this.slots.add({ value: NOTHING }).value : undefined;
  }

  protected override keep(value: unknown, slot: Slot | undefined): void {
    if (slot) slot.value = value;
    else this.slots.add({ value });
    if (this.hasValue()) this.downstream.onReady(this);
  }

  protected override endIfDone(): void {
    if (!this.hasValue()) super.endIfDone();
  }

  private hasValue(): boolean {
    const { first } = this.slots;
    return !!first && first.value.value !== NOTHING;
  }
}
