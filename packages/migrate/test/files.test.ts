import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it } from "vitest";
import { OPTIONS, Project, TWORAIL_VERSION, writeAll } from "./project.js";

const ONE = 'import { okAsync } from "neverthrow";\nexport const one = () => okAsync(1);\n';

describe("text", () => {
  const project = new Project({
    "layout.ts": `// Licence.
import {
  ok, // the good one
  okAsync,
  errAsync,
  type Result,
} from 'neverthrow'

export const half = (n: number): Result<number, never> => ok(n   /   2)
export async function main(n: number) {
  const result = await (n ? okAsync(n) : errAsync('zero'))
    // Double it.
    .map((n) => n * 2)
  return result.match(
    (n) => n, // as it is
    () => 0,
  )
}
`,
    "idiom.ts": `import { errAsync, ResultAsync } from "neverthrow";
const read = async (path: string) => path;
export function size(path: string): ResultAsync<number, string> {
  const text = ResultAsync.fromPromise(read(path), () => "Unreadable");
  return text.map(({ length }) => length);
}
export const first = () =>
  ResultAsync.fromPromise((async () => (await read("a"))[0])(), String).orElse((e) => errAsync<string, string>(e));
`,
    "windows.ts":
      '\uFEFFimport { ok, okAsync } from "neverthrow";\r\nJSON.stringify(ok(await okAsync(1)));\r\n',
    "latin.ts": Buffer.from(`${ONE}// caf\xe9\n`, "latin1"),
    "script.ts": `#!/usr/bin/env node\n${ONE}`,
    "unrelated.ts": "export const r = { match: (a: 1, b: 2) => [a, b] }.match(1, 2); // neverthrow\n",
    "generated/one.ts": ONE,
    ".gitignore": "generated\nnode_modules\n",
  });
  beforeAll(() => {
    execFileSync("git", ["init", "--quiet"], { cwd: project.root });
    chmodSync(join(project.root, "script.ts"), 0o755);
    project.migrate();
  });

  it("keeps comments, quotes and layout", () => {
    expect(project.read("layout.ts")).toBe(`// Licence.
import {
  ok, // the good one
  Task,
  type Result,
} from 'tworail'

export const half = (n: number): Result<number, never> => ok(n   /   2)
export async function main(n: number) {
  const result = await (n ? Task.ok(n) : Task.err('zero'))
    // Double it.
    .map((n) => n * 2)
    .run()
  return result.match({
    ok: (n) => n, // as it is
    err: () => 0,
  })
}
`);
  });

  it("leaves a Task cold where that changes nothing", () => {
    expect(project.read("idiom.ts")).toContain(
      'const text = Task.try(() => read(path), () => "Unreadable");',
    );
  });

  it("adds no function and no cast that is not needed", () => {
    expect(project.read("idiom.ts")).toContain(
      'Task.try(async () => (await read("a"))[0], String).orElse((e) => Task.err<string>(e));',
    );
  });

  it("keeps line endings, a byte order mark, an encoding and a file's mode", () => {
    expect(project.read("windows.ts")).toMatch(/^\uFEFFimport .*"tworail";\r\n\/\/ TODO.*\r\nJSON.*\r\n$/);
    expect(readFileSync(join(project.root, "latin.ts"), "latin1")).toContain("Task.ok(1);\n// caf\xe9\n");
    expect(statSync(join(project.root, "script.ts")).mode & 0o777).toBe(0o755);
  });

  it("touches neither look-alikes nor what Git ignores", () => {
    expect(project.read("unrelated.ts")).toContain(".match(1, 2)");
    expect(project.read("generated/one.ts")).toBe(ONE);
  });

  it("swaps the dependency for the current tworail", () => {
    expect(project.read("package.json")).toContain(
      `"dependencies": {\n    "tworail": "^${TWORAIL_VERSION}"\n  }`,
    );
  });
});

describe("a workspace", () => {
  const compilerOptions = { ...OPTIONS, composite: true, rootDir: "src", outDir: "lib" };
  const project = new Project({
    "tsconfig.json": '{ "files": [], "references": [{ "path": "core" }, { "path": "app" }] }',
    "core/package.json": '{ "name": "core", "type": "module", "exports": "./lib/index.js" }',
    "core/tsconfig.json": JSON.stringify({ compilerOptions, include: ["src"] }),
    "core/src/index.ts": ONE,
    "app/package.json": '{ "type": "module", "dependencies": { "core": "*" } }',
    "app/tsconfig.json": JSON.stringify({
      compilerOptions,
      include: ["src"],
      references: [{ path: "../core" }],
    }),
    "app/src/main.ts": 'import { one } from "core";\nexport const shared = one();\n',
    "site/order.ts": 'import "unbuilt";\n',
    "unbuilt/package.json": '{ "name": "unbuilt", "dependencies": { "neverthrow": "8" } }',
    "app/test/main.test.ts": 'import { one } from "core";\nawait one();\n',
  });
  project.link("core", join(project.root, "core"));

  it("follows references to packages that are not built, also from files in no tsconfig", () => {
    expect(project.migrate().places).toEqual([]);
    expect(project.read("app/src/main.ts")).toContain("Task.from(one().run())");
    expect(project.read("app/test/main.test.ts")).toContain("await one().run();");
    expect(project.read("app/package.json")).toContain('"core": "*", "tworail"');
  });
});

describe("writing", () => {
  const project = new Project({ "a.ts": ONE, "b.ts": ONE });

  it("changes no file if one cannot be written", () => {
    const { changes } = project.plan();
    const before = readdirSync(project.root);
    project.write("b.ts", "// Edited while the command ran.");
    expect(() => {
      writeAll(changes);
    }).toThrow(/^Nothing was changed: .*b\.ts/);
    expect(project.read("a.ts")).toBe(ONE);
    expect(readdirSync(project.root)).toEqual(before);
  });
});
