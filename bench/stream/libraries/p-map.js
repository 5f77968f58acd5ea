import { pMapIterable } from "p-map";
import { CONCURRENCY, load } from "../../speed/work.js";
import { BATCH, openStore } from "../workloads.js";

// It has no batching, so that is done by hand.
export async function pipeline(source) {
  const store = openStore();
  let batch = [];
  for await (const value of pMapIterable(source, load, { concurrency: CONCURRENCY })) {
    if (batch.push(value) < BATCH) continue;
    await store.save(batch);
    batch = [];
  }
  if (batch.length > 0) await store.save(batch);
  return store.digest;
}
