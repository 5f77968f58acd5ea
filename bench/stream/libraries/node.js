import { Readable } from "node:stream";
import { CONCURRENCY, load } from "../../speed/work.js";
import { BATCH, openStore } from "../workloads.js";

// The helpers have no batching, so that is done by hand.
export async function pipeline(source) {
  const store = openStore();
  const batch = [];
  await Readable.from(source)
    .map(load, { concurrency: CONCURRENCY })
    .forEach((value) => (batch.push(value) < BATCH ? undefined : store.save(batch.splice(0))));
  if (batch.length > 0) await store.save(batch);
  return store.digest;
}
