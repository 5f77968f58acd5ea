// workerd ends a request that waits with no timer or I/O of its own. Here requests wait for each other.
import assert from "node:assert/strict";
import { writeFile } from "node:fs/promises";
import { join } from "node:path";
import { it } from "node:test";
import { build } from "esbuild";
import { exec } from "../support/exec.js";
import { compat, installed } from "../support/paths.js";
import { createProject } from "../support/project.js";

const project = await createProject();

await build({
  entryPoints: [join(compat, "workers/sharing.js")],
  absWorkingDir: project,
  // An alias is resolved from the working folder, so this is the installed tarball and not the checkout.
  alias: { tworail: "tworail" },
  outfile: "worker.js",
  bundle: true,
  minify: true,
  format: "esm",
});
await writeFile(
  join(project, "worker.capnp"),
  `using Workerd = import "/workerd/workerd.capnp";
  const config :Workerd.Config = (services = [(name = "app", worker = (
    modules = [(name = "worker.js", esModule = embed "worker.js")],
    bindings = [(name = "SELF", service = "app")],
    globalOutbound = "app",
    compatibilityDate = "2025-09-01",
  ))]);`,
);
const answers = JSON.parse(await exec(project, installed(".bin/workerd"), ["test", "worker.capnp"]));

it("has a request ended that waits for another through a bare promise", () => {
  assert.match(answers.barePromise[0], /hung/);
});

for (const [name, expected] of Object.entries({
  semaphore: ["Ok(1)", "Ok(2)", "Ok(3)"],
  rateLimit: ["Ok(1)", "Ok(2)", "Ok(3)"],
  receivers: ["Ok(1)", 'Err("ChannelClosed")', "Ok(undefined)"],
  senders: ["Ok(undefined)", "Ok(undefined)", "Ok([1, 2])"],
  cache: ["Ok(1)", "Ok(1)", "Ok(1)"],
  cacheAfterFirstCallerLeft: ['Err("TimedOut")', "Ok(1)", 'Err("TimedOut")'],
  cacheCleanup: ['Err("TimedOut")', 'Err("TimedOut")'],
  breaker: ['Err("Offline")', 'Err("CircuitOpen")', "Ok(1)"],
  join: ["Ok(1)", "Ok(1)", "Ok(1)"],
})) {
  it(`answers every request of the case ${name}`, () => assert.deepEqual(answers[name], expected));
}
