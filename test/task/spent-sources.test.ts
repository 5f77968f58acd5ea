import { once } from "node:events";
import { createRequire } from "node:module";
import { type AddressInfo, connect, createServer } from "node:net";
import { Readable } from "node:stream";
import * as esm from "tworail";
import { err, ok, Task } from "tworail";
import { describe, expect, it } from "vitest";

type Items = Iterable<number> | AsyncIterable<number>;

function* numbers() {
  yield* [1, 2, 3];
}
async function* asyncNumbers() {
  yield* numbers();
}
const webStream = () =>
  new ReadableStream<number>({
    start(controller) {
      for (const n of numbers()) controller.enqueue(n);
      controller.close();
    },
  });

/** An iterator with no `return`, which stays live when its reader leaves. */
const queueOf = (items: number[]) => ({
  [Symbol.asyncIterator]() {
    return this;
  },
  next: async () => ({ done: items.length === 0, value: items.shift() as number }),
});

const USED_UP = /^Task.forEach: expected items that can be read again, got some that an earlier run used up/;
const pass = () => ok();

describe.each<[string, () => Items]>([
  ["a generator", numbers],
  ["an async generator", asyncNumbers],
  ["a Node stream", () => Readable.from(numbers())],
  ["a web stream", webStream],
])("%s", (_name, open) => {
  it("is misuse once a run has used it up, also for another Task or the other build", async () => {
    const items = open();
    const task = Task.forEach(items, pass);
    const cjs = createRequire(import.meta.url)("tworail") as typeof esm;
    expect(await task.run()).toEqual(ok());
    for (const again of [task, esm.Task.forEach(items, pass), cjs.Task.forEach(items, pass)])
      await expect(again.run()).rejects.toThrow(USED_UP);
  });

  it("is misuse in a retry, once the first attempt has closed it", async () => {
    const items = open();
    const attempt = Task.gen(function* () {
      yield* Task.forEach(items, (n) => (n === 2 ? err("Busy") : ok()));
    });
    await expect(attempt.retry({ times: 1 }).run()).rejects.toThrow(USED_UP);
  });
});

describe("a live source", () => {
  it.each<[string, () => Items]>([
    ["a generator", numbers],
    ["an async generator", asyncNumbers],
    ["a queue", () => queueOf([1, 2, 3])],
  ])("may be shared by more workers than it has items: %s", async (_name, open) => {
    const seen: number[] = [];
    const worker = Task.forEach(open(), (n) => Task.sleep(1).tap(() => seen.push(n)));
    expect((await Task.all(Array.from({ length: 5 }, () => worker)).run()).ok).toBe(true);
    expect(seen.sort()).toEqual([1, 2, 3]);
  });

  it("stays open for the other workers when one fails", async () => {
    const seen: number[] = [];
    const worker = Task.forEach(numbers(), (n) =>
      Task.sleep(n).andThen(() => (n === 1 ? err("Busy") : ok(seen.push(n)))),
    );
    expect(await Task.allSettled([worker, worker]).run()).toEqual(ok([err("Busy"), ok()]));
    expect(seen).toEqual([2, 3]);
  });

  it("goes on where a failed attempt left it", async () => {
    const task = Task.traverse(queueOf([1, 2, 3]), (n) => (n === 1 ? err("Busy") : ok(n)));
    expect(await task.retry({ times: 1 }).run()).toEqual(ok([2, 3]));
  });

  it("may be read again once it has been refilled", async () => {
    const items = [1];
    const task = Task.traverse(queueOf(items), (n) => ok(n));
    await task.run();
    items.push(2);
    expect(await task.run()).toEqual(ok([2]));
  });

  it("may be a Set that has since been emptied", async () => {
    const items = new Set([1]);
    const task = Task.traverse(items, (n) => ok(n));
    await task.run();
    items.clear();
    expect(await task.run()).toEqual(ok([]));
  });
});

it("refuses a generator that threw in an earlier run", async () => {
  const task = Task.forEach(
    (function* () {
      throw new Error("disk gone");
    })(),
    pass,
  );
  await expect(task.run()).rejects.toThrow("disk gone");
  await expect(task.run()).rejects.toThrow(USED_UP);
});

describe("a stream with a pull pending", () => {
  const endings: [string, (task: Task<void, unknown>) => Promise<unknown>][] = [
    ["a timeout", (task) => task.timeout(20).run()],
    ["a lost race", (task) => Task.race([task, Task.sleep(20)]).run()],
    ["a cancellation", (task) => task.start().cancel()],
  ];

  it.each(endings)("is destroyed by %s, if it is a socket", async (_name, end) => {
    const server = createServer((peer) => peer.on("error", pass).write("hello")).listen(0, "127.0.0.1");
    await once(server, "listening");
    const socket = connect((server.address() as AddressInfo).port, "127.0.0.1");
    await end(Task.forEach(socket, pass));
    expect(socket.destroyed).toBe(true);
    await once(server.close(), "close");
  });

  it.each(endings)("is cancelled and unlocked by %s, if it is a web stream", async (_name, end) => {
    let cancels = 0;
    const stream = new ReadableStream({
      cancel: () => {
        cancels++;
      },
    });
    await end(Task.forEach(stream, pass));
    expect([cancels, stream.locked]).toEqual([1, false]);
  });

  it("is closed when an item fails", async () => {
    const stream = new Readable({ objectMode: true, read: pass });
    stream.push(1);
    const failing = Task.forEach(stream, () => Task.sleep(5).and(err("bad")), { concurrency: 2 });
    expect([await failing.run(), stream.destroyed]).toEqual([err("bad"), true]);
  });
});
