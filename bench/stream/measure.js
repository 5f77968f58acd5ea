// Measures one library on one workload, in a process of its own, and prints the figures as JSON.
import assert from "node:assert/strict";
import { METHODS } from "../speed/methods.js";
import { WORKLOADS } from "./workloads.js";

// The warm-up takes as long, and a pipeline has much code to compile.
const BUDGET_NS = 1_000e6;

const [library, index, clock] = process.argv.slice(2);
const workload = WORKLOADS[index];
const { pipeline } = await import(`./libraries/${library}.js`);

const cpuTime = ({ user, system } = process.cpuUsage()) => 1e3 * (user + system);

const figures = await METHODS.time({
  workload,
  operation: (items) => pipeline(workload.source(items)),
  check: (items, digest) => assert.equal(digest, workload.expected(items), `${library}: ${workload.title}`),
  now: clock === "cpu" ? cpuTime : () => 1e6 * performance.now(),
  budget: BUDGET_NS,
});
process.stdout.write(JSON.stringify(figures));
