import { Channel, ChannelClosed, type Exit, Task, TimedOut } from "tworail";
import type { Model, Witness } from "./witness.ts";

export class ChannelModel implements Model {
  private readonly channel: Channel<object>;
  private readonly items: object[] = [];
  private readonly waiting = { send: [] as object[], receive: [] as object[] };
  private closed = false;
  private readonly witness: Witness;
  private readonly capacity: number;

  constructor(witness: Witness, capacity: number) {
    this.witness = witness;
    this.capacity = capacity;
    this.channel = new Channel(capacity);
  }

  /** The model changes only if the call ends Ok, so the sizes differ if any other has moved an item. */
  call(op: "send" | "receive", timeout?: number, onMoved?: () => void): Task<unknown, unknown> {
    return Task.from(() => {
      const item = {};
      const call: Task<unknown, unknown> = op === "send" ? this.channel.send(item) : this.channel.receive();
      this.waiting[op].push(item);
      return (timeout === undefined ? call : call.timeout(timeout)).finally((exit) => {
        this.ended(op, item, exit);
        if (exit.kind === "ok") onMoved?.();
        this.witness.point();
      });
    });
  }

  trySend(): void {
    const item = {};
    const hasRoom = !this.closed && this.items.length < this.capacity && this.waiting.send.length === 0;
    this.witness.check(this.channel.trySend(item) === hasRoom, "trySend gave the wrong answer");
    if (hasRoom) this.items.push(item);
  }

  close(): void {
    this.closed = true;
    this.channel.close();
  }

  checkAtRest(): void {
    const { witness, waiting, items, closed } = this;
    witness.check(this.channel.size === items.length, "an item was lost or doubled");
    if (closed || items.length > 0) witness.check(!waiting.receive[0], "a receiver was left waiting");
    if (closed || items.length < this.capacity) witness.check(!waiting.send[0], "a sender was left waiting");
  }

  private ended(op: "send" | "receive", item: object, exit: Exit): void {
    const { witness, items, closed } = this;
    const place = this.waiting[op].indexOf(item);
    this.waiting[op].splice(place, 1);
    if (exit.kind === "ok") {
      witness.check(place === 0, `a ${op} overtook another`);
      if (op === "receive") witness.check(exit.value === items.shift(), "an item came out of order");
      else witness.check(items.push(item) <= this.capacity && !closed, "a send found no room, and went on");
    } else if (exit.kind === "err" && !TimedOut.is(exit.error)) {
      const isOver = closed && (op === "send" || items.length === 0);
      witness.check(ChannelClosed.is(exit.error) && isOver, `a ${op} failed too soon`);
    }
    witness.check(
      this.channel.size === items.length,
      `a ${op} that ended as ${exit.kind} left the wrong size`,
    );
  }
}
