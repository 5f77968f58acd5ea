import { err, ok } from "../result/result.js";
import type { Fiber } from "../runtime/fiber.js";
import type { Next } from "../runtime/instruction.js";
import { ChannelClosed } from "./channel-closed.js";
import { type Entry, Queue } from "./queue.js";
import { Turns } from "./turns.js";

/** What a Channel holds, and who waits for it. */
export class ChannelState<T> {
  readonly items = new Queue<T>();
  private closed = false;
  private readonly senders = new Turns(
    "room in a Channel",
    () => this.closed || this.items.size < this.capacity,
  );
  private readonly receivers = new Turns("an item of a Channel", () => this.closed || this.items.size > 0);

  constructor(private readonly capacity: number) {}

  /** Whether an item is there that no receiver is waiting for. */
  get canTake(): boolean {
    return this.items.size > 0 && this.receivers.isOpen;
  }

  /** Takes the first item, with no Task and no Result. Ask `canTake` first. */
  take(): T {
    // Whoever calls this has seen that there is an item.
    const first = this.items.first as Entry<T>;
    this.items.remove(first);
    this.senders.wakeFirst();
    return first.value;
  }

  receive(fiber: Fiber): Next {
    return this.receivers.take(fiber, this.takeOrFail);
  }

  send(fiber: Fiber, item: T): Next {
    return this.senders.take(fiber, () => (this.add(item) ? ok() : err(new ChannelClosed())));
  }

  trySend(item: T): boolean {
    return this.senders.isOpen && this.add(item);
  }

  close(): void {
    this.closed = true;
    this.senders.wakeFirst();
    this.receivers.wakeFirst();
  }

  private readonly takeOrFail = (): Next =>
    this.items.size > 0 ? ok(this.take()) : err(new ChannelClosed());

  private add(item: T): boolean {
    if (this.closed) return false;
    this.items.add(item);
    this.receivers.wakeFirst();
    return true;
  }
}
