import pMap from "p-map";
import { CONCURRENCY, load } from "../speed/work.js";

export const operations = {
  traverse: (items) => pMap(items, load, { concurrency: CONCURRENCY }),
  "scale-traverse": (items, work) =>
    pMap(items, (n) => Promise.resolve(work(n)), { concurrency: CONCURRENCY }),
};

export const read = (value) => ({ value });
