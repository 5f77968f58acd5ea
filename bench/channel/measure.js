// Measures one library on one workload, in a process of its own, and prints the figures as JSON.
import assert from "node:assert/strict";
import { METHODS } from "../speed/methods.js";
import { ITEMS } from "./workloads.js";

const { library, workload, cpu } = JSON.parse(process.argv[2]);
const { transfer } = await import(`./${library}.js`);
const count = ITEMS / workload.pairs;

function check(first, sums) {
  const received = sums.reduce((total, sum) => total + sum);
  assert.equal(received, ITEMS * (first + (count - 1) / 2), `${library} lost or doubled an item`);
}

const cpuTime = ({ user, system } = process.cpuUsage()) => 1e3 * (user + system);

const figures = await METHODS.time({
  workload: { items: ITEMS },
  operation: (first) => transfer(workload, first, count),
  check,
  now: cpu ? cpuTime : () => 1e6 * performance.now(),
  budget: 300e6,
});
console.log(JSON.stringify(figures));
