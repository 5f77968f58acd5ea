import { assert } from "chai";
import { Channel, dump, err, ok, Stream, Task, TaskCache } from "tworail";
import { assertOk } from "./helpers.js";

export default {
  async "a pipeline keeps the order of its items, and gives its last batch in part"() {
    const slowFirst = (n) => Task.sleep(n === 1 ? 10 : 0).and(ok(n * 2));
    const batches = Stream.from([1, 2, 3]).traverse(slowFirst, { concurrency: 3 }).batch({ size: 2 });
    assertOk(await batches.toArray().run(), [[2, 4], [6]]);
  },

  async "an Err comes behind the items before it"() {
    const seen = [];
    const items = Stream.gen(function* (emit) {
      yield* emit(1);
      return err("bad");
    });
    const { error } = await items.forEach((n) => ok(seen.push(n))).run();
    assert.deepEqual([seen, error], [[1], "bad"]);
  },

  async "take cancels a web stream, also through toReadableStream"() {
    let cancels = 0;
    const ones = new ReadableStream({ pull: (queue) => queue.enqueue(1), cancel: () => cancels++ });
    const passedOn = Stream.from(ones).toReadableStream();
    assertOk(await Stream.from(passedOn).take(2).toArray().run(), [1, 1]);
    assert.equal(cancels, 1);
  },

  async "a fork with stop drains its Channel after a cancellation"() {
    const written = [];
    const rows = new Channel(4);
    const running = Task.gen(function* () {
      const writer = Stream.from(rows).forEach((row) => Task.sleep(1).tap(() => written.push(row)));
      yield* writer.fork({ stop: () => rows.close() });
      for (const row of [1, 2, 3]) yield* rows.send(row);
      yield* Task.never();
    }).start();
    assert.include(dump(running), "waits for a sleep of Infinity ms");
    assert.equal((await running.cancel()).kind, "cancelled");
    assert.deepEqual(written, [1, 2, 3]);
  },

  async "callers of one key share one load"() {
    let loads = 0;
    const cache = new TaskCache(() => Task.sleep(1).map(() => ++loads));
    assertOk(await Task.all([cache.get("a"), cache.get("a")]).run(), [1, 1]);
  },
};
