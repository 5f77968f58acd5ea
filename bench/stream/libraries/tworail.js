import { Channel, ok, Stream, Task } from "tworail";
import { CONCURRENCY, load, toFailure } from "../../speed/work.js";
import { BATCH, CAPACITY, mix, openStore } from "../workloads.js";

export async function pipeline(source) {
  const store = openStore();
  const result = await Stream.from(source)
    .traverse((n) => Task.try(() => load(n), toFailure), { concurrency: CONCURRENCY })
    .batch({ size: BATCH })
    .forEach((batch) => Task.try(() => store.save(batch), toFailure))
    .run();
  result.unwrap();
  return store.digest;
}

const send = Task.fn(function* (queue, items) {
  for (const item of items) yield* queue.send(item);
});

const receive = Task.fn(function* (queue, count) {
  let digest = 0;
  for (let left = count; left > 0; left--) digest = mix(digest, yield* queue.receive());
  return ok(digest);
});

export async function channel(items) {
  const queue = new Channel(CAPACITY);
  return (await Task.all([send(queue, items), receive(queue, items.length)]).run()).unwrap()[1];
}
