import assert from "node:assert/strict";
import { exec } from "./exec.js";
import { entryPoints, namespaces } from "./exported-names.js";

/** Loads every entry point in a project, by `import` or by `require`, and compares the names that it finds. */
export async function assertLoads(project, node, how) {
  const script = `(async () => {
    const names = (module) => Object.keys(module).sort();
    const found = {};
    for (const specifier of ${JSON.stringify(Object.keys(entryPoints))}) {
      found[specifier] = names(await ${how}(specifier));
    }
    for (const namespace of ${JSON.stringify(Object.keys(namespaces))}) {
      found[namespace] = names((await ${how}("tworail"))[namespace]);
    }
    console.log(JSON.stringify(found));
  })();`;
  // Without the flag, `require` would pass on an ES module, which Node refuses before 20.19.
  const output = await exec(project, node, ["--no-experimental-require-module", "-e", script]);
  assert.deepEqual(JSON.parse(output), { ...entryPoints, ...namespaces });
}
