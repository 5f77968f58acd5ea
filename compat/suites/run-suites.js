// The six runtimes share no test runner, so this runs the checks and the host judges the report.

// Reached only by a check that hangs.
const GIVE_UP_AFTER = 120_000;

const explain = (cause) => `${String(cause)}\n${cause?.stack ?? ""}`;

function watchRejections(onRejection) {
  if (globalThis.process?.on) return void globalThis.process.on("unhandledRejection", onRejection);
  globalThis.addEventListener("unhandledrejection", (event) => {
    event.preventDefault();
    onRejection(event.reason);
  });
}

/** Runs suites, each a record of checks, and gives `{ name, failure? }` for every check. */
export async function runSuites(suites) {
  let fail;
  watchRejections((cause) => fail(cause));
  const report = [];
  for (const [suite, checks] of Object.entries(suites)) {
    for (const [name, check] of Object.entries(checks)) {
      const entry = { name: `${suite}: ${name}` };
      report.push(entry);
      fail = (cause) => (entry.failure ??= explain(cause));
      let timer;
      const deadline = new Promise((_, reject) => {
        timer = setTimeout(() => reject(new Error("It never ended.")), GIVE_UP_AFTER);
      });
      await Promise.race([Promise.resolve().then(check), deadline]).catch(fail);
      clearTimeout(timer);
      // A runtime reports an unhandled rejection in a later turn of its own.
      for (let turn = 0; turn < 2; turn++) await new Promise((resolve) => setTimeout(resolve));
    }
  }
  return report;
}
