// Measures one library on one workload, in a process of its own, and prints the figures as JSON.
import { isDeepStrictEqual, inspect } from "node:util";
import { METHODS } from "./methods.js";
import { WORKLOADS } from "./workloads.js";

const { library, id, milliseconds, cpu } = JSON.parse(process.argv[2]);
const workload = WORKLOADS.find((candidate) => candidate.id === id);
const { operations, read, join } = await import(`../libraries/${library}.js`);

function check(input, output) {
  const got = (workload.read ?? read)(output);
  const expected = workload.expected(input);
  if (isDeepStrictEqual(got, expected)) return;
  throw new Error(`${library} on ${id}: expected ${inspect(expected)}, got ${inspect(got)}.`);
}

function cpuNanoseconds() {
  const { user, system } = process.cpuUsage();
  return 1e3 * (user + system);
}

const figures = await METHODS[workload.method]({
  workload,
  operation: operations[workload.operation],
  join,
  check,
  now: cpu ? cpuNanoseconds : () => 1e6 * performance.now(),
  budget: 1e6 * milliseconds,
});
// A timeout in true-myth leaves its timer running, which would keep the process alive.
process.stdout.write(JSON.stringify(figures), () => process.exit(0));
