// Compares a pipeline of traverse, batch and forEach with its peers: node bench/stream/run.js
// On a busy machine, --cpu reads CPU time in place of the wall clock.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { BENCH, installDependencies, RUNTIMES } from "../install.js";
import { formatMarkdown, table, withSpread } from "../report/markdown.js";
import { readInTurns } from "../statistics.js";
import { WORKLOADS } from "./workloads.js";

const REPEAT = 5;
const LABELS = { tworail: "tworail", "p-map": "p-map", node: "Node's streams", effect: "Effect" };
const [, ...PEERS] = Object.keys(LABELS);

const { cpu } = parseArgs({ options: { cpu: { type: "boolean" } } }).values;

function measure(library, index) {
  const script = [join(BENCH, "stream/measure.js"), library, String(index), cpu ? "cpu" : "wall"];
  const args = [...(cpu ? RUNTIMES.node20.cpuFlags : []), ...script];
  const env = { ...process.env, NODE_ENV: "production" };
  return JSON.parse(execFileSync(process.execPath, args, { env, stdio: ["ignore", "pipe", "inherit"] }));
}

installDependencies();
const rows = WORKLOADS.map(({ title }, index) => {
  const cells = readInTurns(Object.keys(LABELS), REPEAT, (library) => measure(library, index));
  const fastest = Math.min(...PEERS.map((peer) => cells[peer].cost.value));
  const costs = Object.keys(LABELS).map((library) => withSpread(cells[library].cost));
  return [title, ...costs, (cells.tworail.cost.value / fastest).toFixed(2)];
});
const heads = [
  `ns for each item, Node ${process.versions.node}, best of ${REPEAT}`,
  ...Object.values(LABELS),
  "tworail / fastest peer",
];
console.log(await formatMarkdown(table(heads, rows)));
