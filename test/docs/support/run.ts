import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { SourceMap, type SourceMapPayload } from "node:module";
import { basename } from "node:path";
import { pathToFileURL } from "node:url";
import { inspect } from "node:util";
import { type Observation, refute } from "./claims.ts";
import { at, type Compiled } from "./compile.ts";

/** The line of the example that a stack trace points to, or else its first. */
function lineOf(example: Compiled, trace: string): number {
  const [, line, column] = new RegExp(`${basename(example.module)}:(\\d+):(\\d+)`).exec(trace) ?? [];
  if (!line) return 0;
  const map = new SourceMap(JSON.parse(example.sourceMap) as SourceMapPayload);
  const entry = map.findEntry(Number(line) - 1, Number(column) - 1);
  return "originalLine" in entry ? entry.originalLine : 0;
}

async function runAlone(example: Compiled): Promise<void> {
  const expected = Number(/\/\/ exits with (\d+)/.exec(example.code)?.[1] ?? 0);
  const { code, stderr } = await new Promise<{ code: unknown; stderr: string }>((resolve) => {
    execFile(
      process.execPath,
      [example.module],
      { timeout: 60_000, killSignal: "SIGKILL" },
      (error, _, stderr) => resolve({ code: error ? (error.code ?? error.signal) : 0, stderr }),
    );
  });
  // An uncaught exception also ends Node with 1, but signs off with its version.
  if (code !== expected || stderr.includes(`Node.js ${process.version}`)) {
    throw new Error(`ended with ${String(code)}, and should exit cleanly with ${expected}\n${stderr}`);
  }
}

/** Runs an example to its end, and gives the problem if it throws. One that takes over a process gets its own. */
export async function execute(example: Compiled): Promise<string[]> {
  try {
    if (example.imports.includes("tworail/node") || example.code.includes("// exits with"))
      await runAlone(example);
    else await import(pathToFileURL(example.module).href);
    return [];
  } catch (cause) {
    const trace = inspect(cause);
    return [at(example, lineOf(example, trace), `throws ${trace}`)];
  }
}

/** The outputs that an example shows and its run did not bear out. */
function wrongOutputs(example: Compiled): string[] {
  const lines = readFileSync(example.log, "utf8").split("\n").filter(Boolean);
  const seen = lines.map((line) => JSON.parse(line) as Observation);
  return example.claims.flatMap((claim, id) => {
    const problem = refute(
      claim,
      seen.filter((observation) => observation.claim === id),
    );
    return problem ? [at(example, claim.line, problem)] : [];
  });
}

/** All that is wrong with an example, each as "file:line: what". */
export async function problemsOf(example: Compiled, run = execute(example)): Promise<string[]> {
  const thrown = await run;
  return [...example.typeErrors, ...(thrown.length > 0 ? thrown : wrongOutputs(example))];
}
