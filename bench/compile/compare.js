import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { BENCH } from "../install.js";
import { readInTurns } from "../statistics.js";
import { consumer, DIALECTS } from "./consumer.js";

const TSC = createRequire(import.meta.url).resolve("typescript/bin/tsc");
const compilerOptions = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  target: "es2022",
  lib: ["es2023", "esnext.disposable", "dom"],
  module: "nodenext",
  types: [],
};

const projectOf = (library) => join(BENCH, "dist/compile", library);

function writeProject(library) {
  const project = projectOf(library);
  mkdirSync(project, { recursive: true });
  writeFileSync(join(project, "consumer.ts"), consumer(DIALECTS[library]));
  writeFileSync(join(project, "tsconfig.json"), JSON.stringify({ compilerOptions, files: ["consumer.ts"] }));
}

function compile(library) {
  console.error(`tsc: ${library}`);
  // With the collector exposed, tsc collects before it reads its memory.
  const args = ["--expose-gc", TSC, "-p", projectOf(library), "--extendedDiagnostics"];
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" });
  if (status !== 0) throw new Error(`The consumer of ${library} does not compile:\n${stdout}${stderr}`);
  const figure = (label, unit = 1) => ({
    value: unit * Number(new RegExp(`^${label}: +([\\d.]+)`, "m").exec(stdout)[1]),
  });
  return {
    checkTime: figure("Check time", 1e9),
    totalTime: figure("Total time", 1e9),
    instantiations: figure("Instantiations"),
    bytes: figure("Memory used", 1e3),
  };
}

export function compareCompileTimes({ libraries, repeat = 5 }) {
  const able = libraries.filter((library) => library in DIALECTS);
  able.forEach(writeProject);
  return { cells: readInTurns(able, repeat, compile), repeat };
}
