import assert from "node:assert/strict";
import { exec } from "./exec.js";
import { entryPoints, namespaces, peers } from "./exported-names.js";

/**
 * Loads the entry points in a project, by `import` or by `require`, and compares the names that it finds. It leaves
 * out those whose peer is not among the `lent` packages.
 */
export async function assertLoads(project, node, how, lent = []) {
  const loadable = Object.fromEntries(
    Object.entries(entryPoints).filter(([specifier]) => !peers[specifier] || lent.includes(peers[specifier])),
  );
  const script = `(async () => {
    const names = (module) => Object.keys(module).sort();
    const found = {};
    for (const specifier of ${JSON.stringify(Object.keys(loadable))}) {
      found[specifier] = names(await ${how}(specifier));
    }
    for (const namespace of ${JSON.stringify(Object.keys(namespaces))}) {
      found[namespace] = names((await ${how}("tworail"))[namespace]);
    }
    console.log(JSON.stringify(found));
  })();`;
  // Without the flag, `require` would pass on an ES module, which Node refuses before 20.19.
  const output = await exec(project, node, ["--no-experimental-require-module", "-e", script]);
  assert.deepEqual(JSON.parse(output), { ...loadable, ...namespaces });
}
