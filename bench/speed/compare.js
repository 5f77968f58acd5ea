import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { BENCH } from "../install.js";
import { readInTurns } from "../statistics.js";

function inProcess(runtime, script, request) {
  const flags = request.cpu ? [...runtime.flags, ...runtime.cpuFlags] : runtime.flags;
  const args = [...flags, join(BENCH, "speed", script), JSON.stringify(request)];
  const env = { ...process.env, NODE_ENV: "production" };
  return JSON.parse(execFileSync(runtime.command, args, { env, stdio: ["ignore", "pipe", "inherit"] }));
}

/** Gives each workload with its `cells`: the figures of every library that has the operation. */
export function compareSpeeds(runtime, { workloads, libraries, repeat = 1, milliseconds, cpu }) {
  const offered = inProcess(runtime, "offered.js", libraries);
  return workloads.map((workload, index) => {
    console.error(`${runtime.label}: ${workload.id} (${index + 1} of ${workloads.length})`);
    const able = libraries.filter((library) => offered[library].includes(workload.operation));
    const cells = readInTurns(able, repeat, (library) =>
      inProcess(runtime, "measure.js", { library, id: workload.id, milliseconds, cpu }),
    );
    return { ...workload, cells };
  });
}
