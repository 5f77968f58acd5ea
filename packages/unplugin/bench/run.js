// Prints a Markdown table of blocks, compiled and not, beside hand-written code.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { installRuntime, ROOT } from "../../../bench/install.js";
import { compileFile } from "../dist/compile/file.js";

const VARIANTS = ["plain-objects", "results", "blocks", "compiled"];
const ROWS = [
  { form: "fn", title: "`Result.fn`", goal: 1.5 },
  { form: "gen", title: "Inline `Result.gen`", goal: 1.5 },
  { form: "async", title: "`async` body", goal: 1.2 },
].flatMap((row) => [false, true].map((fails) => ({ ...row, fails })));

const { values } = parseArgs({ options: { repeat: { type: "string", default: "4" } } });
const repeat = Number(values.repeat);
if (!Number.isInteger(repeat) || repeat < 1) throw new RangeError("--repeat takes a positive integer.");

/** Copies the benchmark into a project that has this checkout's tworail, and compiles the blocks. */
function prepare(project) {
  cpSync(import.meta.dirname, project, { recursive: true });
  writeFileSync(join(project, "package.json"), '{ "type": "module" }');
  mkdirSync(join(project, "node_modules"));
  symlinkSync(ROOT, join(project, "node_modules/tworail"), "junction");
  const { code } = compileFile(
    readFileSync(join(project, "blocks.js"), "utf8"),
    "blocks.js",
    ({ reason }) => {
      throw new Error(reason);
    },
  );
  writeFileSync(join(project, "compiled.js"), code);
}

/** The best time of each variant. They take turns, so that a busy spell touches them all. */
function bestTimes(runtime, row, project) {
  const best = VARIANTS.map(() => Infinity);
  for (let round = 0; round < repeat; round++) {
    VARIANTS.forEach((variant, index) => {
      // One thread makes the CPU time that of the program, with its compiling and collecting.
      const args = ["--single-threaded", join(project, "measure.js"), variant, JSON.stringify(row)];
      best[index] = Math.min(best[index], Number(execFileSync(runtime.command, args, { encoding: "utf8" })));
    });
  }
  return best;
}

const printRow = (...cells) => console.log(`| ${cells.join(" | ")} |`);

const project = mkdtempSync(join(tmpdir(), "unplugin-tworail-bench-"));
try {
  prepare(project);
  const runtimes = ["node20", "node24"].map((id) => installRuntime(id));
  console.log(`Nanoseconds of CPU time for a call, best of ${repeat} processes, on ${cpus()[0].model}.\n`);
  printRow(
    "Runtime",
    "Block",
    "Path",
    "Plain objects",
    "Hand-written",
    "Generator",
    "Compiled",
    "÷ hand-written",
    "÷ plain",
    "Goal",
  );
  printRow("---", "---", "---", ...Array(7).fill("--:"));
  for (const runtime of runtimes) {
    for (const row of ROWS) {
      const times = bestTimes(runtime, row, project);
      const [plain, handWritten, , compiled] = times;
      const ratio = compiled / handWritten;
      const goal = ratio <= row.goal ? row.goal : `${row.goal}, missed`;
      const figures = times.map((time) => time.toFixed(1));
      printRow(
        runtime.label,
        row.title,
        row.fails ? "Err" : "Ok",
        ...figures,
        ratio.toFixed(2),
        (compiled / plain).toFixed(2),
        goal,
      );
    }
  }
} finally {
  rmSync(project, { recursive: true, force: true });
}
