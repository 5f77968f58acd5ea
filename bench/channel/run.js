// Times a Channel beside Effect's Queue. `--cpu` reads CPU time in place of the wall clock, for a busy machine.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { BENCH, installDependencies, installedVersion, RUNTIMES } from "../install.js";
import { readInTurns } from "../statistics.js";
import { WORKLOADS } from "./workloads.js";

const PROCESSES = 3;

const { cpu } = parseArgs({ options: { cpu: { type: "boolean" } } }).values;
const flags = cpu ? RUNTIMES.node20.cpuFlags : [];
installDependencies();

function measure(library, workload) {
  const args = [...flags, join(BENCH, "channel/measure.js"), JSON.stringify({ library, workload, cpu })];
  return JSON.parse(execFileSync(process.execPath, args, { stdio: ["ignore", "pipe", "inherit"] }));
}

console.log(`Nanoseconds for each item on Node ${process.versions.node}, best of ${PROCESSES} processes.\n`);
console.log(`| Workload | Channel | Queue of Effect ${installedVersion("effect")} | Ratio |`);
console.log("| --- | --: | --: | --: |");
for (const workload of WORKLOADS) {
  const cells = readInTurns(["tworail", "effect"], PROCESSES, (library) => measure(library, workload));
  const [ours, theirs] = [cells.tworail.cost.value, cells.effect.cost.value];
  console.log(
    `| ${workload.label} | ${ours.toFixed(0)} | ${theirs.toFixed(0)} | ${(ours / theirs).toFixed(2)} |`,
  );
}
