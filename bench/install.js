import { execFileSync, execSync } from "node:child_process";
import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const BENCH = dirname(fileURLToPath(import.meta.url));
export const ROOT = dirname(BENCH);

const node = (version) => ({
  label: "Node",
  name: "node",
  version,
  binary: "bin/node",
  flags: ["--expose-gc"],
  // On a busy machine a background compiler may not have finished by the end of the warm-up.
  cpuFlags: ["--single-threaded"],
});
export const RUNTIMES = {
  node20: node("20.20.2"),
  node24: node("24.21.0"),
  bun: { label: "Bun", name: "bun", version: "1.5.0", binary: "bin/bun.exe", flags: [], cpuFlags: [] },
};

const readManifest = (directory) => JSON.parse(readFileSync(join(directory, "package.json"), "utf8"));
// Progress goes to stderr, which leaves stdout to the tables.
const npm = (command, cwd) =>
  execSync(`npm ${command} --no-audit --no-fund`, { cwd, stdio: ["ignore", 2, 2] });

export function installedVersion(name, project = BENCH) {
  const directory = join(project, "node_modules", name);
  return existsSync(join(directory, "package.json")) ? readManifest(directory).version : undefined;
}

/** Installs the peers if they are missing or stale, and links this checkout's build beside them. */
export function installDependencies() {
  if (!existsSync(join(ROOT, "dist/esm/index.js"))) throw new Error("dist/ is missing. Run `npm run build`.");
  const pinned = Object.entries(readManifest(BENCH).dependencies);
  if (pinned.some(([name, version]) => installedVersion(name) !== version)) npm("ci", BENCH);

  // A `file:` dependency would run the root's `prepare`, and a link to the root would make a cycle.
  const linked = join(BENCH, "node_modules/tworail");
  mkdirSync(linked, { recursive: true });
  if (!existsSync(join(linked, "dist"))) {
    rmSync(join(linked, "dist"), { force: true });
    symlinkSync(join(ROOT, "dist"), join(linked, "dist"), "junction");
  }
  // Renamed into place, so that another run never reads half of it.
  const draft = join(linked, `package.${process.pid}.json`);
  copyFileSync(join(ROOT, "package.json"), draft);
  renameSync(draft, join(linked, "package.json"));
}

function installBinary({ name, version, binary }) {
  const project = join(BENCH, "dist/runtimes", `${name}-${version}`);
  const done = join(project, ".installed");
  if (!existsSync(done)) {
    mkdirSync(project, { recursive: true });
    // Both packages put their binary in place with an install script.
    const manifest = { private: true, dependencies: { [name]: version }, allowScripts: { [name]: true } };
    writeFileSync(join(project, "package.json"), JSON.stringify(manifest));
    npm("install", project);
    writeFileSync(done, "");
  }
  return join(project, "node_modules", name, binary);
}

/** Gives a runtime's command. The running Node serves if it has the major version that is asked for. */
export function installRuntime(id) {
  const runtime = RUNTIMES[id];
  const running = id === `node${parseInt(process.versions.node)}` && !process.versions.bun;
  const command = running ? process.execPath : installBinary(runtime);
  const version = execFileSync(command, ["--version"], { encoding: "utf8" }).trim().replace(/^v/, "");
  return { ...runtime, command, label: `${runtime.label} ${version}` };
}
