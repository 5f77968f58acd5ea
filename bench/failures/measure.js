// Measures one library on one row, in a process of its own, and prints the figure as JSON.
import { METHODS } from "../speed/methods.js";
import { ROWS } from "./rows.js";

const { module, entry, row } = JSON.parse(process.argv[2]);
const { programs } = await import(module);

function cpuNanoseconds() {
  const { user, system } = process.cpuUsage();
  return 1e3 * (user + system);
}

const figures = await METHODS.time({
  workload: {},
  operation: (await programs(entry))[row],
  check: ROWS[row].check,
  now: cpuNanoseconds,
  budget: 200e6,
});
console.log(JSON.stringify(figures));
