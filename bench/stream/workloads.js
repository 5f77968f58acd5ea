import { next } from "../speed/work.js";

export const BATCH = 100;
const ITEMS = 2_000;

const input = (seed) => Array.from({ length: ITEMS }, (_, index) => (seed + index) & 0xffff);

/** A sum that any lost, doubled or swapped item changes. */
const mix = (digest, n) => (digest * 33 + n) & 0xffffff;

/** The end of every pipeline. Its digest also changes if the batches are cut elsewhere. */
export function openStore() {
  const store = {
    digest: 0,
    save: (batch) => Promise.resolve((store.digest = batch.reduce(mix, store.digest + batch.length))),
  };
  return store;
}

function digestOfPipeline(items) {
  const store = openStore();
  for (let start = 0; start < items.length; start += BATCH)
    store.save(items.slice(start, start + BATCH).map(next));
  return store.digest;
}

async function* oneByOne(items) {
  for (const item of items) yield item;
}

const pipeline = { items: ITEMS, input, expected: digestOfPipeline };

export const WORKLOADS = [
  { ...pipeline, title: "Pipeline from an array", source: (items) => items },
  { ...pipeline, title: "Pipeline from an async generator", source: oneByOne },
];
