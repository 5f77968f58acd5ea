import assert from "node:assert/strict";

/** Reads the report that `runSuites` made from a program's output, where it is the last line. */
export const reportIn = (output) => JSON.parse(output.trim().split("\n").at(-1));

/** Throws unless checks ran and all of them passed. */
export function assertPassed(report) {
  assert.notEqual(report.length, 0, "No check ran.");
  const failed = report.filter((check) => check.failure !== undefined);
  if (failed.length > 0) assert.fail(failed.map(({ name, failure }) => `${name}\n${failure}`).join("\n\n"));
}

/** The source of a module whose `run()` gives the report of these files of suites/, as JSON. */
export const launcher = (suites) => `
  import { runSuites } from "./suites/run-suites.js";
  ${suites.map((suite) => `import ${suite} from "./suites/${suite}.js";`).join("\n")}
  export const run = async () => JSON.stringify(await runSuites({ ${suites.join(", ")} }));
`;

/** The suites that need no `using` syntax. */
export const behaviour = ["values", "blocks", "cancellation", "timers", "cleanup", "streams"];
