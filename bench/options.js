import { parseArgs } from "node:util";
import { RUNTIMES } from "./install.js";
import { LIBRARIES } from "./libraries.js";
import { WORKLOADS } from "./speed/workloads.js";

/** The parts that are a folder with a script of its own, and take none of the other flags. */
export const TOPICS = ["failures", "spans", "stream", "channel"];
const PARTS = ["speed", "size", "compile", ...TOPICS];
const GROUPS = [...new Set(WORKLOADS.map(({ group }) => group))];
const idsIn = (group) => WORKLOADS.filter((workload) => workload.group === group).map(({ id }) => id);

const USAGE = `Usage: npm run bench -- [flags]     Lists are separated by commas.

  --only LIST     workloads, or groups of them (default: all)
  --libs LIST     ${Object.keys(LIBRARIES).join(", ")} (default: all)
  --runtime LIST  ${Object.keys(RUNTIMES).join(", ")} (default: node20)
  --parts LIST    ${PARTS.join(", ")} (default: speed)
  --all           every part on every runtime
  --repeat N      processes for each figure, of which the best is shown (default: 1; for compile, 5)
  --time MS       measuring time in each process, after a warm-up of the same length (default: 300)
  --cpu           time by the CPU used, with Node on one thread: steadier on a busy machine
  --write         rewrite the measured sections of the pages in docs/, and the chart

${GROUPS.map((group) => `  ${group}: ${idsIn(group).join(", ")}`).join("\n")}`;

const FLAGS = {
  only: { type: "string" },
  libs: { type: "string" },
  runtime: { type: "string" },
  parts: { type: "string" },
  all: { type: "boolean" },
  repeat: { type: "string" },
  time: { type: "string" },
  cpu: { type: "boolean" },
  write: { type: "boolean" },
  help: { type: "boolean" },
};

function names(flag, text, known) {
  const given = text?.split(",");
  const unknown = given?.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new Error(`--${flag}: expected a name listed below, got "${unknown}".`);
  return given;
}

function count(flag, text) {
  if (text === undefined) return undefined;
  if (!/^[1-9]\d*$/.test(text)) throw new Error(`--${flag}: expected a positive integer, got "${text}".`);
  return Number(text);
}

function interpret(flags) {
  if (flags.write && (flags.only || flags.libs || flags.cpu)) {
    throw new Error(
      "--write: expected whole tables, timed by the clock. Leave out --only, --libs and --cpu.",
    );
  }
  const only = names("only", flags.only, [...GROUPS, ...GROUPS.flatMap(idsIn)]) ?? GROUPS;
  const chosen = names("libs", flags.libs, Object.keys(LIBRARIES));
  const runtimes = Object.keys(RUNTIMES);
  return {
    workloads: WORKLOADS.filter(({ id, group }) => only.includes(id) || only.includes(group)),
    libraries: Object.keys(LIBRARIES).filter((library) => chosen?.includes(library) ?? true),
    runtimes: names("runtime", flags.runtime, runtimes) ?? (flags.all ? runtimes : ["node20"]),
    parts: names("parts", flags.parts, PARTS) ?? (flags.all ? PARTS : ["speed"]),
    repeat: count("repeat", flags.repeat),
    milliseconds: count("time", flags.time) ?? 300,
    cpu: flags.cpu ?? false,
    write: flags.write ?? false,
  };
}

/** Gives the options, or prints the usage and exits. */
export function readOptions(args) {
  try {
    const { values } = parseArgs({ args, options: FLAGS });
    if (!values.help) return interpret(values);
    console.log(USAGE);
    process.exit(0);
  } catch (error) {
    console.error(`${error.message}\n\n${USAGE}`);
    process.exit(2);
  }
}
