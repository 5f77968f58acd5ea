import * as Effect from "effect/Effect";
import * as Queue from "effect/Queue";
import * as Stream from "effect/Stream";
import { CONCURRENCY, load, toFailure } from "../../speed/work.js";
import { BATCH, CAPACITY, mix, openStore } from "../workloads.js";

const attempt = (start) => Effect.tryPromise({ try: start, catch: toFailure });

export async function pipeline(source) {
  const store = openStore();
  const items = Array.isArray(source) ? Stream.fromIterable(source) : Stream.fromAsyncIterable(source, toFailure);
  const loaded = Stream.mapEffect(items, (n) => attempt(() => load(n)), { concurrency: CONCURRENCY });
  await Effect.runPromise(Stream.runForEach(Stream.grouped(loaded, BATCH), (batch) => attempt(() => store.save(batch))));
  return store.digest;
}

const send = Effect.fnUntraced(function* (queue, items) {
  for (const item of items) yield* Queue.offer(queue, item);
});

const receive = Effect.fnUntraced(function* (queue, count) {
  let digest = 0;
  for (let left = count; left > 0; left--) digest = mix(digest, yield* Queue.take(queue));
  return digest;
});

export async function channel(items) {
  const both = (queue) => Effect.all([send(queue, items), receive(queue, items.length)], { concurrency: 2 });
  return (await Effect.runPromise(Effect.flatMap(Queue.bounded(CAPACITY), both)))[1];
}
