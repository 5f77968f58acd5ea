import { Channel, ok, Stream, Task, TaskCache } from "tworail";
import { injectFaults } from "tworail/testing";
import { expect, it } from "vitest";
import { failureOf, later } from "./faults.ts";

/** How each run ended. */
async function exitsOf(make: () => Task<unknown, unknown>) {
  const exits: string[] = [];
  await injectFaults(() => ({ task: make(), check: (exit) => exits.push(exit.kind) }));
  return exits;
}

const step = Task.try(() => later(() => undefined));
const STEP = ["cancelled", "cancelled", "err"];
const WAIT = ["cancelled", "cancelled"];

it("cancels at a Channel's waiting receiver and waiting sender", async () => {
  const receiving = (channel = new Channel<number>(1)) => Task.all([channel.receive(), channel.send(1)]);
  const sending = (channel = new Channel<number>(1)) =>
    Task.all([channel.send(1), channel.send(2), channel.receive()]);
  expect(await exitsOf(receiving)).toEqual(["ok", ...WAIT]);
  expect(await exitsOf(sending)).toEqual(["ok", ...WAIT]);
});

it("finds a message that is lost between a Channel and its handler", async () => {
  const relaying = (repaired: boolean) => () => {
    const inbox = new Channel<string>(1);
    const handled: string[] = [];
    const handle = (message: string) => Task.try(() => later(() => handled.push(message)));
    const relay = Task.gen(function* relayOne() {
      const message = yield* inbox.receive();
      if (repaired) yield* Task.defer(() => handled.length > 0 || inbox.trySend(message));
      yield* handle(message);
    });
    inbox.trySend("hello");
    return { task: relay, check: () => expect(inbox.size + handled.length).toBeGreaterThan(0) };
  };
  const failure = await failureOf(injectFaults(relaying(false)));
  expect(failure.message).toMatch(/just before Task.try[^]*at async relayOne /);
  expect(await injectFaults(relaying(true))).toEqual({ runs: 4 });
});

it("reaches the steps of a TaskCache's load once, and the wait of each caller", async () => {
  const sharing = (cache = new TaskCache(() => step)) => Task.all([cache.get(), cache.get()]);
  expect((await exitsOf(sharing)).sort()).toEqual(["ok", ...WAIT, ...STEP, ...WAIT].sort());
});

it("reaches the steps of every stage of a Stream", async () => {
  const task = Stream.from([1, 2])
    .traverse(() => step, { concurrency: 2 })
    .batch({ size: 2 })
    .forEach(() => step);
  expect(await exitsOf(() => task)).toEqual(["ok", ...STEP, ...STEP, ...STEP]);
});

it("finds a cursor that a Stream's body leaks, and names its line", async () => {
  const reading = (repaired: boolean) => () => {
    let open = 0;
    const rows = Stream.gen(function* readRows(emit: (row: number) => Task<void>) {
      if (repaired) yield* Task.defer(() => (open = 0));
      open = 1;
      for (const row of [1, 2, 3]) yield* emit(row);
      open = 0;
    });
    return { task: rows.forEach(() => step), check: () => expect(open).toBe(0) };
  };
  const failure = await failureOf(injectFaults(reading(false)));
  expect(failure.message).toMatch(/at async readRows .*faults-shared.test.ts:\d+/);
  expect((await injectFaults(reading(true))).runs).toBeGreaterThan(10);
});

it("waits for the function that makes a Stream's source, if it was left behind", async () => {
  let pending = 0;
  const open = () => (pending++, later(() => [pending--], 10));
  const task = Stream.from(open).forEach(() => ok());
  expect(await injectFaults(() => ({ task, check: () => expect(pending).toBe(0) }))).toEqual({ runs: 3 });
});

it("cancels during each pull of a Stream from an async iterable, and waits for that pull", async () => {
  let pending = 0;
  async function* items() {
    for (pending++; ; pending++) yield await later(() => pending--, 5);
  }
  const task = Stream.from(items).take(2).toArray();
  const { runs } = await injectFaults(() => ({ task, check: () => expect(pending).toBe(0) }));
  // The two pulls, and before and after the wait for the generator to close.
  expect(runs).toBe(1 + 2 + 2);
});
