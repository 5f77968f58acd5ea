// Prints the processor time of one span. Run it with `node bench/spans/run.js` after a build.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { BENCH, installDependencies, installRuntime } from "../install.js";
import { readInTurns } from "../statistics.js";
import { CONTENDERS } from "./contenders.js";

const REPEAT = 5;
const WORKLOADS = { immediate: "Around a step that ends at once", awaited: "Around a step that awaits" };

installDependencies();
const runtime = installRuntime(process.argv[2] ?? "node20");
const names = Object.keys(CONTENDERS);

function measure(name, workload) {
  const args = [...runtime.flags, ...runtime.cpuFlags, join(BENCH, "spans/measure.js"), name, workload];
  const env = { ...process.env, NODE_ENV: "production" };
  return JSON.parse(execFileSync(runtime.command, args, { env, stdio: ["ignore", "pipe", "inherit"] }));
}

const row = (...cells) => console.log(`| ${cells.join(" | ")} |`);
const shown = ({ value, spread }) => `${(value / 1e3).toFixed(1)} µs ±${Math.round(100 * spread)}%`;

console.log(`Processor time of one span on ${runtime.label}, best of ${REPEAT} processes.\n`);
row("Span", ...names, "tworail ÷ Effect");
row("---", ...names.map(() => "--:"), "--:");
for (const [workload, title] of Object.entries(WORKLOADS)) {
  const figures = readInTurns(names, REPEAT, (name) => measure(name, workload));
  const costs = names.map((name) => figures[name].cost);
  const [ours, effects] = costs;
  row(title, ...costs.map(shown), (ours.value / effects.value).toFixed(2));
}
