import { Channel, Task } from "tworail";
import { describe, expect, it, vi } from "vitest";
import {
  advance,
  begin,
  cancelledExit,
  errExit,
  exitOf,
  okExit,
  shiftClock,
  tagged,
  timedOut,
  useFakeClock,
} from "./support.ts";

useFakeClock();

const closed = errExit(tagged("ChannelClosed"));

function holding<T>(capacity: number, ...items: T[]) {
  const channel = new Channel<T>(capacity);
  for (const item of items) channel.trySend(item);
  return channel;
}

const exitsOf = (runs: { exit: unknown }[]) => advance().then(() => runs.map(({ exit }) => exit));

describe("a Channel", () => {
  it.each([1, 2, Infinity])("passes any value on in order with a capacity of %d", async (capacity) => {
    const items = [undefined, null, NaN, [1], Promise.resolve(1), Task.ok(1)];
    const channel = new Channel<unknown>(capacity);
    begin(Task.forEach(items, (item) => channel.send(item)));
    expect(await exitOf(Task.traverse(items, () => channel.receive()))).toEqual(okExit(items));
  });

  it("has senders wait for room, in order", async () => {
    const channel = holding(2, "a", "b");
    const sends = ["c", "d"].map((item) => begin(channel.send(item)));
    expect([await exitsOf(sends), channel.size]).toEqual([[undefined, undefined], 2]);
    expect(await exitOf(channel.receive())).toEqual(okExit("a"));
    expect([await exitsOf(sends), channel.size]).toEqual([[okExit(), undefined], 2]);
    expect(await exitOf(Task.traverse("bcd", () => channel.receive()))).toEqual(okExit(["b", "c", "d"]));
  });

  it("lets no new receiver overtake one that has been woken", async () => {
    const channel = new Channel<string>(3);
    const early = [begin(channel.receive()), begin(channel.receive())];
    for (const item of "abc") channel.trySend(item);
    expect(await exitsOf([...early, begin(channel.receive())])).toEqual(["a", "b", "c"].map(okExit));
  });

  it("lets no new sender overtake one that has been woken", async () => {
    const channel = holding(1, "a");
    begin(channel.send("b"));
    begin(channel.receive());
    expect(channel.trySend("never")).toBe(false);
    begin(channel.send("c"));
    expect(await exitOf(channel.receive().zip(channel.receive()))).toEqual(okExit(["b", "c"]));
  });

  it("gains no room from a waiting receiver", () => {
    const channel = new Channel<number>(1);
    begin(channel.receive());
    expect([channel.trySend(1), channel.trySend(2), channel.size]).toEqual([true, false, 1]);
  });

  it("sends nothing until the Task is run, and again at each run", async () => {
    const channel = new Channel<number>(5);
    const send = channel.send(1);
    expect(channel.size).toBe(0);
    await exitOf(send.and(send));
    expect(channel.size).toBe(2);
  });

  it("is no collection", () => {
    expect(() => Task.all(new Channel(1) as never)).toThrow(TypeError);
  });
});

describe("closing", () => {
  it("fails the senders, and leaves what it holds to be received", async () => {
    const channel = holding(1, "a");
    const waiting = [begin(channel.send("b")), begin(channel.send("c"))];
    channel.close();
    channel.close();
    expect(await exitsOf(waiting)).toEqual([closed, closed]);
    expect(await exitOf(channel.receive())).toEqual(okExit("a"));
    expect([channel.trySend("d"), await exitOf(channel.send("d"))]).toEqual([false, closed]);
    expect(await exitOf(channel.receive())).toEqual(closed);
  });

  it.each([0, 1])("fails the waiting receivers that its %d items do not reach", async (count) => {
    const channel = new Channel<string>(1);
    const waiting = [begin(channel.receive()), begin(channel.receive())];
    if (count) channel.trySend("a");
    channel.close();
    expect(await exitsOf(waiting)).toEqual([count ? okExit("a") : closed, closed]);
  });
});

describe("a call that is cancelled while it waits", () => {
  it("takes nothing, even if it had been woken, and the next receiver is woken instead", async () => {
    const channel = new Channel<string>(1);
    const runs = [begin(channel.receive()), begin(channel.receive())];
    channel.trySend("a");
    runs[0]?.cancel();
    expect(await exitsOf(runs)).toEqual([cancelledExit(), okExit("a")]);
  });

  it("adds nothing, even if it had been woken, and the next sender is woken instead", async () => {
    const channel = holding(1, "a");
    const runs = [begin(channel.send("b")), begin(channel.send("c"))];
    begin(channel.receive());
    runs[0]?.cancel();
    expect(await exitsOf(runs)).toEqual([cancelledExit(), okExit()]);
    expect(await exitOf(channel.receive())).toEqual(okExit("c"));
  });

  it("takes nothing if the item comes just after its deadline", async () => {
    const channel = new Channel<string>(1);
    const run = begin(channel.receive().timeout(5));
    vi.advanceTimersByTime(5);
    channel.trySend("a");
    expect([await run.finish(), channel.size]).toEqual([errExit(timedOut(5)), 1]);
  });

  it.each([
    ["gives the item if it is the last step", (task: Task<string, unknown>) => task, okExit("a"), 0],
    [
      "leaves the item if more would follow",
      (task: Task<string, unknown>) => task.map(String),
      errExit(timedOut(5)),
      1,
    ],
  ])("past a deadline that no timer has told of, %s", async (_name, follow, exit, size) => {
    const channel = new Channel<string>(1);
    const run = begin(follow(channel.receive()).timeout(5));
    channel.trySend("a");
    shiftClock(50);
    vi.spyOn(Date, "now").mockReturnValue(Date.now() + 50);
    expect([await run.finish(), channel.size]).toEqual([exit, size]);
  });

  it("moves an item only for the winner of a race", async () => {
    const [first, second, full] = [new Channel<string>(1), new Channel<string>(1), holding(1, "x")];
    const race = begin(Task.race([first.receive(), second.receive(), full.send("y")]));
    second.trySend("b");
    first.trySend("a");
    begin(full.receive());
    expect([await race.finish(), first.size, second.size, full.size]).toEqual([okExit("b"), 1, 0, 0]);
  });
});
