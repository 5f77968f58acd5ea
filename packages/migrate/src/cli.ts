import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { Worker } from "node:worker_threads";
import type { Plan } from "./plan.js";
import { writeAll } from "./project/write.js";
import { Refusal } from "./refusal.js";
import { diffOf, summaryOf } from "./report.js";
import { VERSION } from "./version.js";
import type { Message } from "./worker.js";

const HELP = `Usage: tworail-migrate [FOLDER] [--dry-run]

Rewrites the project in FOLDER (by default the current one) from neverthrow to tworail.
The project needs a tsconfig.json, and its dependencies installed. Commit your work first.

Options:
  --dry-run      Print a diff and write nothing
  -h, --help     Print this help
  -v, --version  Print the version

Where it cannot be sure, it leaves a TODO(tworail-migrate) comment and lists the place.
`;

interface Output {
  readonly isTTY?: boolean;
  write(text: string): unknown;
}

interface Terminal {
  readonly stdout: Output;
  readonly stderr: Output;
}

const OPTIONS = {
  "dry-run": { type: "boolean" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

/** Runs the command and gives its exit code: 0, 1 if it refused the project, or 2 for bad arguments. */
export async function main(args: string[], terminal: Terminal): Promise<number> {
  const { values, positionals, tokens } = parseArgs({ args, options: OPTIONS, strict: false, tokens: true });
  const unknown = tokens
    .filter((token) => token.kind === "option")
    .find(({ name, value }) => !Object.hasOwn(OPTIONS, name) || value !== undefined);
  if (unknown !== undefined || positionals.length > 1) {
    const problem =
      unknown === undefined ? "Give one folder at most" : `Unknown option ${args[unknown.index] ?? ""}`;
    terminal.stderr.write(`tworail-migrate: ${problem}. See --help.\n`);
    return 2;
  }
  if (values.help || values.version) {
    terminal.stdout.write(values.help ? HELP : `${VERSION}\n`);
    return 0;
  }
  return migrate(resolve(positionals[0] ?? "."), values["dry-run"] === true, terminal);
}

/** The compiler runs in a worker, where it can be given room: with Node's default heap it mostly collects garbage. */
function planInWorker(folder: string, progress: (text: string) => void): Promise<Plan> {
  const resourceLimits = { maxYoungGenerationSizeMb: 384, maxOldGenerationSizeMb: 8192, stackSizeMb: 16 };
  return new Promise((resolve, reject) => {
    new Worker(new URL("worker.js", import.meta.url), { workerData: folder, resourceLimits })
      .on("error", reject)
      .on("message", (message: Message) => {
        if ("progress" in message) progress(message.progress);
        else if ("plan" in message) resolve(message.plan);
        else reject(new Refusal(message.refusal));
      });
  });
}

async function migrate(folder: string, dryRun: boolean, { stdout, stderr }: Terminal): Promise<number> {
  const progress = (text: string): void => {
    if (stderr.isTTY) stderr.write(`\r\x1b[K${text}`);
  };
  try {
    const plan = await planInWorker(folder, progress);
    progress("");
    if (dryRun) stdout.write(diffOf(plan));
    else writeAll(plan.changes);
    stdout.write(summaryOf(plan, dryRun));
    return 0;
  } catch (error) {
    progress("");
    if (!(error instanceof Refusal)) throw error;
    stderr.write(`tworail-migrate: ${error.message}\n`);
    return 1;
  }
}
