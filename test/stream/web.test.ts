import { AsyncLocalStorage } from "node:async_hooks";
import { type Emit, err, Stream, Task } from "tworail";
import { expect, it } from "vitest";
import {
  advance,
  BUG,
  crash,
  log,
  note,
  record,
  STOP,
  unhandledDuring,
  useFakeClock,
} from "../task/support.ts";
import { counting, ticking } from "./support.ts";

useFakeClock();

const chunk = (value: unknown) => ({ done: false, value });

it("runs nothing before the first read, and takes one item for each", async () => {
  const reader = Stream.from(() => (record("opened"), counting()))
    .toReadableStream()
    .getReader();
  await advance();
  expect(log).toEqual([]);
  expect(await Promise.all([reader.read(), reader.read()])).toEqual([chunk(0), chunk(1)]);
  await advance();
  await reader.cancel();
  expect(log).toEqual(["opened", "pull 0", "pull 1", "closed"]);
});

it("closes after the last item, and can be read as a Stream again", async () => {
  const web = Stream.from([1, undefined]).toReadableStream();
  expect((await Stream.from(web).toArray().run()).unwrap()).toEqual([1, undefined]);
});

it("cancels the run with the reason, and resolves after the cleanup", async () => {
  const stream = Stream.from([1]).traverse(() =>
    Task.never().onCancel((reason) => Task.sleep(5).tap(note(String(reason)))),
  );
  const reader = stream.toReadableStream().getReader();
  const read = reader.read();
  await advance();
  void reader.cancel(STOP).then(note("cancelled"));
  await advance(5);
  expect([(await read).done, log]).toEqual([true, [`${STOP}@5`, "cancelled@5"]]);
});

it("can be cancelled just as the run ends", async () => {
  const reader = ticking(1, [1, 2]).take(1).toReadableStream().getReader();
  const unhandled = await unhandledDuring(async () => {
    void reader.read();
    await advance(6);
    await reader.cancel();
    const racing: ReadableStreamDefaultReader = Stream.from([]).toReadableStream().getReader();
    void racing.read();
    for (let turn = 0; turn < 3; turn++) await Promise.resolve();
    await racing.cancel();
  });
  expect(unhandled).toEqual([]);
});

it("rejects a cancellation whose cleanup has a defect", async () => {
  const stream = Stream.gen(function* (emit: Emit<number>) {
    yield* Task.defer(() => crash());
    for (;;) yield* emit(1);
  });
  const reader = stream.toReadableStream().getReader();
  await reader.read();
  await expect(reader.cancel(STOP)).rejects.toMatchObject({ errors: [STOP, BUG] });
});

it.each([
  ["an Err", err("bad"), "bad"],
  ["a defect", Task.sleep(1).and(crash()), BUG],
])("is errored by %s, behind an item that a reader left in its queue", async (_, ending, cause) => {
  const web = ticking(1, [1], ending).toReadableStream();
  const first = web.getReader();
  first.read().catch(record);
  await advance();
  first.releaseLock();
  await advance(9);
  const second = web.getReader();
  expect(await second.read()).toEqual(chunk(1));
  await expect(second.read()).rejects.toBe(cause);
});

it("rejects a pending read with an Err", async () => {
  const reader = Stream.from([1])
    .traverse(() => err("bad"))
    .toReadableStream()
    .getReader();
  await expect(reader.read()).rejects.toBe("bad");
});

it("runs in the context of the call that made it, whoever reads", async () => {
  const storage = new AsyncLocalStorage<string>();
  const web = storage.run("maker", () =>
    Stream.from([1])
      .map(() => storage.getStore())
      .toReadableStream(),
  );
  expect(await storage.run("reader", () => web.getReader().read())).toEqual(chunk("maker"));
});
