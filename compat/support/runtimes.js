// Each runtime has `version()`, and `run(project, module)`, which calls the `run()` of a module in the project and
// gives the output.
import { build } from "esbuild";
import { once } from "node:events";
import { existsSync } from "node:fs";
import { readFile, writeFile } from "node:fs/promises";
import { createServer } from "node:http";
import { delimiter, join } from "node:path";
import { chromium as playwright } from "playwright-core";
import { exec } from "./exec.js";
import { compat, installed } from "./paths.js";

const versionOf = async (program) => /\d[\d.-]+/.exec(await exec(compat, program, ["--version"]))[0];

/** Loads the package from node_modules, and has to exit by itself. */
const commandLine = (name, program, flags = [], env = {}) => ({
  name,
  version: () => versionOf(program),
  async run(project, module) {
    const main = `main-${module}`;
    await writeFile(join(project, main), `import { run } from "./${module}"; console.log(await run());`);
    return exec(project, program, [...flags, main], env);
  },
});

export const node20 = commandLine("Node 20", installed("node20/bin/node"));
const newestNode = commandLine("the newest Node", installed("node/bin/node"));
const bun = commandLine("Bun", installed(".bin/bun"), ["run", "--no-install"], { DO_NOT_TRACK: "1" });
// Deno gets no permissions: the library needs none.
const deno = commandLine("Deno", installed(".bin/deno"), ["run", "--no-remote", "--no-prompt"], {
  DENO_NO_UPDATE_CHECK: "1",
});

/** Gets a minified bundle, as a deployed worker does, and none of Node's APIs. */
const workerd = {
  name: "workerd",
  version: () => versionOf(installed(".bin/workerd")),
  async run(project, module) {
    await build({
      stdin: {
        contents: `import { run } from "./${module}"; export default { async test() { console.log(await run()); } };`,
        resolveDir: project,
      },
      outfile: join(project, "worker.js"),
      bundle: true,
      minify: true,
      format: "esm",
      conditions: ["workerd", "worker", "browser"],
    });
    await writeFile(
      join(project, "worker.capnp"),
      `using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (services = [(name = "suites", worker = (
        modules = [(name = "worker.js", esModule = embed "worker.js")],
        compatibilityDate = "2025-09-01",
      ))]);`,
    );
    return exec(project, installed(".bin/workerd"), ["test", "worker.capnp"]);
  },
};

function findChromium() {
  const onPath = process.env.PATH.split(delimiter).flatMap((folder) =>
    ["chromium", "chromium-browser", "google-chrome"].map((name) => join(folder, name)),
  );
  const found = process.env.CHROMIUM ?? onPath.find((path) => existsSync(path));
  if (!found) throw new Error("Chromium is not on PATH. Install it, or set CHROMIUM to its full path.");
  return found;
}

const PAGE = `<!doctype html><script type="importmap">{ "imports": {
  "tworail": "/node_modules/tworail/dist/esm/index.js",
  "chai": "/node_modules/chai/index.js"
} }</script>`;

function serve(project, { url }, response) {
  if (url === "/") return response.setHeader("content-type", "text/html").end(PAGE);
  readFile(join(project, new URL(url, "http://localhost").pathname)).then(
    (source) => response.setHeader("content-type", "text/javascript").end(source),
    () => response.writeHead(404).end(),
  );
}

/** Loads the published files as they are, through an import map. */
const chromium = {
  name: "headless Chromium",
  version: () => versionOf(findChromium()),
  async run(project, module) {
    const browser = await playwright.launch({
      executablePath: findChromium(),
      args: [
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
      ],
    });
    const server = createServer((request, response) => serve(project, request, response));
    try {
      await once(server.listen(0, "127.0.0.1"), "listening");
      const page = await browser.newPage();
      await page.goto(`http://127.0.0.1:${server.address().port}/`, { timeout: 180_000 });
      return await page.evaluate(async (path) => (await import(path)).run(), `/${module}`);
    } finally {
      server.close();
      await browser.close();
    }
  },
};

export const runtimes = [node20, newestNode, bun, deno, workerd, chromium];
