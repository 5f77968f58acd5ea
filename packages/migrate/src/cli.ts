import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { planMigration } from "./plan.js";
import { ownVersion } from "./project/manifests.js";
import { writeAll } from "./project/write.js";
import { Refusal } from "./refusal.js";
import { diffOf, summaryOf } from "./report.js";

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
export function main(args: string[], terminal: Terminal): number {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, strict: false });
  const unknown = args.find((arg) => arg.startsWith("-") && !/^(--(dry-run|help|version)?|-[hv])$/.test(arg));
  if (unknown !== undefined || positionals.length > 1) {
    const problem = unknown === undefined ? "Give one folder at most" : `Unknown option ${unknown}`;
    terminal.stderr.write(`tworail-migrate: ${problem}. See --help.\n`);
    return 2;
  }
  if (values.help || values.version) {
    terminal.stdout.write(values.help ? HELP : `${ownVersion()}\n`);
    return 0;
  }
  return migrate(resolve(positionals[0] ?? "."), values["dry-run"] === true, terminal);
}

function migrate(folder: string, dryRun: boolean, { stdout, stderr }: Terminal): number {
  const progress = (text: string): void => {
    if (stderr.isTTY) stderr.write(`\r\x1b[K${text}`);
  };
  try {
    const plan = planMigration(folder, progress);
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
