import { KIND, kindOf } from "../core/kind.js";
import type { Task } from "../core/names.js";
import type { AnyTask } from "../core/types.js";
import { checkedCount } from "../task/arguments.js";
import { primitive } from "../task/task.js";
import type { ChannelClosed } from "./channel-closed.js";
import { ChannelState } from "./channel-state.js";

/**
 * A queue between Tasks, also of different runs. Items, senders and receivers each keep their order.
 *
 * A `send` or `receive` that is cancelled while it waits has added or taken nothing. So one that times out has
 * not, and of the direct members of one race only the winner has.
 *
 * @example
 * ```ts
 * const jobs = new Channel<string>(1);
 * const produce = Task.forEach(["a", "b"], (job) => jobs.send(job));
 * const consume = jobs.receive().zip(jobs.receive());
 * await Task.all([produce, consume]).run(); // => Ok([undefined, ["a", "b"]])
 * ```
 */
export class Channel<in out T> {
  /** @internal The state is behind a function, where a reactive proxy does not follow. */
  readonly state: () => ChannelState<T>;

  /** `capacity` is how many items it holds: a positive integer or `Infinity`. A waiting receiver adds no room. */
  constructor(capacity: number) {
    const state = new ChannelState<T>(checkedCount("Channel", "capacity", capacity));
    this.state = () => state;
  }

  /** How many items it holds. Those of waiting senders do not count. */
  get size(): number {
    return this.state().items.size;
  }

  /**
   * A Task that waits for room, then adds the item. It fails if the Channel is closed first.
   *
   * @example
   * ```ts
   * const jobs = new Channel<string>(1);
   * await jobs.send("a").run(); // => Ok(undefined)
   * jobs.close();
   * await jobs.send("b").mapErr((error) => error._tag).run(); // => Err("ChannelClosed")
   * ```
   */
  send(item: T): Task<void, ChannelClosed>;
  send(item: T): AnyTask {
    const state = this.state();
    return primitive((fiber) => state.send(fiber, item));
  }

  /**
   * Adds the item at once, for a callback that cannot wait. Gives `false` if the Channel is full or closed.
   *
   * It counts as full while any sender waits, so that none is overtaken.
   *
   * @example
   * ```ts
   * const clicks = new Channel<number>(1);
   * clicks.trySend(1); // => true
   * clicks.trySend(2); // => false
   * ```
   */
  trySend(item: T): boolean {
    return this.state().trySend(item);
  }

  /**
   * A Task that waits for an item and takes it. It fails once the Channel is closed and empty.
   *
   * Each item goes to one receiver.
   *
   * @example
   * ```ts
   * const jobs = new Channel<string>(1);
   * jobs.trySend("a");
   * await jobs.receive().run(); // => Ok("a")
   * await jobs.receive().timeout(1).mapErr((error) => error._tag).run(); // => Err("TimedOut")
   * ```
   */
  receive(): Task<T, ChannelClosed>;
  receive(): AnyTask {
    const state = this.state();
    return primitive((fiber) => state.receive(fiber));
  }

  /**
   * Takes no more items, and fails the senders that wait. What it holds can still be received.
   *
   * Closing it again does nothing.
   *
   * @example
   * ```ts
   * const jobs = new Channel<string>(2);
   * jobs.trySend("a");
   * jobs.close();
   * jobs.trySend("b"); // => false
   * await jobs.receive().run(); // => Ok("a")
   * ```
   */
  close(): void {
    this.state().close();
  }
}
Object.assign(Channel.prototype, { [KIND]: "Channel" });

/** Whether a value is a Channel, of any copy of the package. */
export const isChannel = (value: unknown): value is Channel<unknown> => kindOf(value) === "Channel";
