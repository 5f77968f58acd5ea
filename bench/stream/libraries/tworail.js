import { Stream, Task } from "tworail";
import { CONCURRENCY, load, toFailure } from "../../speed/work.js";
import { BATCH, openStore } from "../workloads.js";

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
