import { build } from "esbuild";
import assert from "node:assert/strict";
import { readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { describe, it } from "node:test";
import { exec } from "../support/exec.js";
import { entryPoints, peers } from "../support/exported-names.js";
import { assertLoads } from "../support/loading.js";
import { installed, root } from "../support/paths.js";
import { createProject, lend, tarball } from "../support/project.js";

const project = await createProject();
const projectWithPeers = await createProject();
const lent = Object.values(peers);
await lend(projectWithPeers, lent);
const library = join(project, "node_modules/tworail");
const manifest = JSON.parse(await readFile(join(library, "package.json"), "utf8"));
const tool = (name, ...args) => exec(project, join(root, "node_modules/.bin", name), args);

/** What an entry point imports from outside the package, directly or not. */
async function outsideImports(specifier, load) {
  const { metafile } = await build({
    stdin: { contents: load, resolveDir: project },
    bundle: true,
    write: false,
    metafile: true,
    external: lent,
    platform: "node",
    format: "esm",
  });
  const imports = Object.values(metafile.inputs).flatMap((input) => input.imports);
  assert.ok(imports.some(({ original }) => original === specifier));
  return imports.filter(({ path, external }) => external && path !== "<runtime>").map(({ path }) => path);
}

describe("the tarball", () => {
  it("gets no error, warning or suggestion from publint", async () => {
    assert.match(await tool("publint", "run", tarball, "--strict"), /All good/);
  });

  it("has the right types under every module resolution, says Are the Types Wrong", async () => {
    assert.match(await tool("attw", tarball, "--no-definitely-typed"), /No problems found/);
  });

  it("holds the build, the licence and the README, and nothing else", async () => {
    assert.deepEqual((await readdir(library)).sort(), ["LICENSE", "README.md", "dist", "package.json"]);
  });

  it("installs no other package", async () => {
    const packages = (await readdir(join(project, "node_modules"))).filter((name) => !name.startsWith("."));
    assert.deepEqual(packages, ["tworail"]);
    assert.deepEqual({ ...manifest.dependencies, ...manifest.optionalDependencies }, {});
  });

  it("has exactly the public entry points", () => {
    const specifiers = Object.keys(manifest.exports).map((path) => path.replace(".", "tworail"));
    assert.deepEqual(specifiers.sort(), [...Object.keys(entryPoints), "tworail/package.json"].sort());
  });

  for (const specifier of ["tworail", "tworail/db"]) {
    it(`imports nothing from Node in ${specifier}`, async () => {
      assert.deepEqual(await outsideImports(specifier, `export * from "${specifier}";`), []);
      assert.deepEqual(await outsideImports(specifier, `console.log(require("${specifier}"));`), []);
    });
  }

  for (const [specifier, peer] of Object.entries(peers)) {
    it(`imports only ${peer} in ${specifier}, and declares it as an optional peer`, async () => {
      const imports = await outsideImports(specifier, `export * from "${specifier}";`);
      assert.deepEqual([...new Set(imports)], [peer]);
      assert.ok(manifest.peerDependencies[peer] && manifest.peerDependenciesMeta[peer].optional);
    });
  }
});

for (const alias of ["node20", "node"]) {
  describe(alias === "node" ? "the newest Node" : "Node 20", () => {
    const program = installed(`${alias}/bin/node`);

    for (const how of ["import", "require"]) {
      it(`loads every entry point with ${how}, and finds exactly the public names`, () =>
        assertLoads(projectWithPeers, program, how, lent));

      it(`loads the others with ${how} where the peer of one is missing, and names that peer`, async () => {
        await assertLoads(project, program, how);
        for (const [specifier, peer] of Object.entries(peers)) {
          const missing = new RegExp(`Cannot find (package|module) '${peer}'`);
          await assert.rejects(exec(project, program, ["-e", `${how}("${specifier}")`]), missing);
        }
      });
    }

    it("runs values and Tasks of either build in a block of the other", async () => {
      const script = `
        import * as esm from "tworail";
        import { createRequire } from "node:module";
        const cjs = createRequire(import.meta.url)("tworail");
        const mixed = (outer, inner) =>
          outer.Task.gen(function* () {
            const a = yield* inner.ok(1);
            const b = yield* outer.requireSome(inner.some(2), "none");
            return inner.Task.sleep(1).map(() => a + b);
          }).run();
        console.log(esm.ok === cjs.ok, await mixed(esm, cjs), await mixed(cjs, esm));`;
      assert.equal(
        await exec(project, program, ["--input-type=module", "-e", script]),
        "false Ok(3) Ok(3)\n",
      );
    });
  });
}
