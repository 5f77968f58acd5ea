// What a failure costs on its way through three blocks, beside Effect. Prints a Markdown table of CPU times.
// `node bench/failures/run.js path/to/dist/esm/index.js` adds another build, such as an earlier release.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { BENCH, installDependencies, installedVersion } from "../install.js";
import { readInTurns } from "../statistics.js";
import { ROWS } from "./rows.js";

const REPEAT = 5;

installDependencies();
const otherBuild = process.argv[2];
const libraries = {
  tworail: { module: "./tworail.js" },
  [`Effect ${installedVersion("effect")}`]: { module: "./effect.js" },
  ...(otherBuild && { "the other build": { module: "./tworail.js", entry: pathToFileURL(otherBuild).href } }),
};
const names = Object.keys(libraries);

function measure(name, row) {
  const request = JSON.stringify({ ...libraries[name], row });
  const args = ["--expose-gc", "--single-threaded", join(BENCH, "failures/measure.js"), request];
  return JSON.parse(execFileSync(process.execPath, args, { stdio: ["ignore", "pipe", "inherit"] }));
}

const printRow = (cells) => console.log(`| ${cells.join(" | ")} |`);

console.log(`Processor time on Node ${process.versions.node}, best of ${REPEAT} processes.\n`);
printRow(["Fails through three blocks", ...names]);
printRow(["---", ...names.map(() => "--:")]);
for (const [row, { title, needsCallers }] of Object.entries(ROWS)) {
  // An earlier release may list no callers.
  const able = names.filter((name) => !(needsCallers && libraries[name].entry));
  const figures = readInTurns(able, REPEAT, (name) => measure(name, row));
  const cell = (name) => (figures[name] ? `${(figures[name].cost.value / 1e3).toFixed(2)} µs` : "");
  printRow([title, ...names.map(cell)]);
}
