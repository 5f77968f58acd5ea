// Measures one contender on one workload, in a process of its own, and prints the figures as JSON.
import assert from "node:assert/strict";
import { METHODS } from "../speed/methods.js";
import { next } from "../speed/work.js";
import { numbers } from "../speed/workloads.js";
import { CONTENDERS, SPAN_NAME } from "./contenders.js";

const SPANS_IN_A_RUN = 250;

const [name, workload] = process.argv.slice(2);
const contender = await CONTENDERS[name]();

const figures = await METHODS.time({
  workload: { items: SPANS_IN_A_RUN, input: (seed) => numbers(SPANS_IN_A_RUN, seed) },
  operation: contender[workload],
  check(items, values) {
    assert.deepEqual(values, items.map(next));
    assert.equal(contender.lastEnded(), SPAN_NAME);
  },
  now() {
    const { user, system } = process.cpuUsage();
    return 1e3 * (user + system);
  },
  budget: 500e6,
});
console.log(JSON.stringify(figures));
