import assert from "node:assert/strict";
import { cp, mkdtemp, readdir, readFile } from "node:fs/promises";
import { join } from "node:path";
import { describe, it } from "node:test";
import { compilers } from "../support/compilers.js";
import { entryPoints, namespaces } from "../support/exported-names.js";
import { compat } from "../support/paths.js";
import { createProject, lend, writeJson } from "../support/project.js";

const consumer = join(compat, "consumer");

const modules = [
  { name: "nodenext ESM", type: "module", options: { module: "nodenext" } },
  { name: "nodenext CommonJS", type: "commonjs", options: { module: "nodenext" } },
  { name: "bundler", type: "module", options: { module: "esnext", moduleResolution: "bundler" } },
];

// `needs` names the files of consumer/needs/ that can compile there.
const environments = [
  { name: "ES2022 alone", lib: [], needs: [] },
  { name: "the DOM", lib: ["dom"], needs: ["signals"] },
  { name: "esnext.disposable", lib: ["esnext.disposable"], needs: ["disposable"] },
  {
    name: "the DOM and esnext.disposable, for ES2015",
    lib: ["dom", "esnext.disposable"],
    needs: ["signals", "disposable"],
    options: { target: "es2015" },
  },
  {
    name: "OpenTelemetry's API",
    // Its own declarations need `console`.
    lib: ["dom"],
    needs: ["spans"],
    packages: ["@opentelemetry/api"],
  },
  {
    name: "Node's types and the strictest flags",
    lib: [],
    needs: ["signals", "emitter"],
    packages: ["@types/node"],
    options: { types: ["node"], exactOptionalPropertyTypes: true, noUncheckedIndexedAccess: true },
  },
];

const withPeers = {
  name: "Vitest, Jest, ESLint and Kysely",
  lib: ["dom", "esnext.disposable"],
  needs: ["peers"],
  packages: ["vitest", "@jest/globals", "expect", "eslint", "kysely"],
  // Their own declarations do not pass on every compiler.
  options: { skipLibCheck: true },
};

const projects = new Map();

/** One project for each list of other packages. They sit beside the library, where its declarations find them. */
async function projectWith(packages) {
  if (!projects.has(packages)) {
    projects.set(packages, await createProject());
    await lend(projects.get(packages), packages ?? []);
  }
  return projects.get(packages);
}

/** Compiles the consumer, and gives its folder. */
async function compileConsumer(compiler, module, environment, include = ["*.ts"]) {
  const folder = await mkdtemp(join(await projectWith(environment.packages), "consumer-"));
  await cp(consumer, folder, { recursive: true });
  await writeJson(join(folder, "package.json"), { type: module.type });
  await compiler.compile(folder, {
    compilerOptions: {
      target: "es2022",
      lib: ["es2022", ...environment.lib],
      types: [],
      strict: true,
      declaration: true,
      skipLibCheck: false,
      // Spares only the compiler's own lib files.
      skipDefaultLibCheck: true,
      rootDir: ".",
      outDir: "out",
      ...module.options,
      ...environment.options,
    },
    include: [...include, ...environment.needs.map((name) => `needs/${name}.ts`)],
  });
  return folder;
}

async function readAll(folder, ending) {
  const files = (await readdir(folder, { recursive: true })).filter((file) => file.endsWith(ending));
  return (await Promise.all(files.map((file) => readFile(join(folder, file), "utf8")))).join("\n");
}

async function assertPortableDeclarations(folder) {
  const declarations = await readAll(join(folder, "out"), ".d.ts");
  assert.match(declarations, /import\("tworail"/);
  const faulty = /: any\b|[<,|] ?any\b|=> any\b|node_modules|tworail\/dist/;
  assert.deepEqual(
    declarations.split("\n").filter((line) => faulty.test(line)),
    [],
  );
}

for (const [offset, compiler] of compilers.entries()) {
  describe(`${compiler.name} compiles a consumer and emits its declarations`, () => {
    // The module kinds rotate, so that each meets every compiler and every environment.
    for (const [index, environment] of environments.entries()) {
      const module = modules[(index + offset) % modules.length];
      it(`as ${module.name}, with ${environment.name}`, async () => {
        await assertPortableDeclarations(await compileConsumer(compiler, module, environment));
      });
    }

    it(`with ${withPeers.name}`, () => compileConsumer(compiler, modules[0], withPeers, []));
  });
}

it("the consumer uses every public function and class", async () => {
  const source = await readAll(consumer, ".ts");
  const members = Object.entries(namespaces).flatMap(([owner, names]) =>
    names.map((name) => `${owner}\\.${name}`),
  );
  const topLevel = ["tworail", "tworail/db", "tworail/node", "tworail/otel"]
    .flatMap((specifier) => entryPoints[specifier])
    .filter((name) => !(name in namespaces));
  const unused = [...topLevel, ...members].filter((name) => !new RegExp(`\\b${name}[(<]`).test(source));
  assert.deepEqual(unused, []);
});
