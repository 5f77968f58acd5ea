import * as Effect from "effect/Effect";
import * as Stream from "effect/Stream";
import { CONCURRENCY, load, toFailure } from "../../speed/work.js";
import { BATCH, openStore } from "../workloads.js";

const attempt = (start) => Effect.tryPromise({ try: start, catch: toFailure });

export async function pipeline(source) {
  const store = openStore();
  const items = Array.isArray(source)
    ? Stream.fromIterable(source)
    : Stream.fromAsyncIterable(source, toFailure);
  const loaded = Stream.mapEffect(items, (n) => attempt(() => load(n)), { concurrency: CONCURRENCY });
  await Effect.runPromise(
    Stream.runForEach(Stream.grouped(loaded, BATCH), (batch) => attempt(() => store.save(batch))),
  );
  return store.digest;
}
