import { expect, it } from "vitest";
import { project, runNode } from "./support/project.ts";

const REGISTER = ["--import", "unplugin-tworail/register"];

it("compiles the modules that Node loads, and lists what it left if asked to", async () => {
  const folder = project({
    "data.json": '{ "text": "from \'tworail\'" }',
    "main.js": `#!/usr/bin/env node
      import { createRequire } from "node:module";
      import { Result, ok } from "tworail";
      const where = Result.fn(function* () {
        return ok([1,
          yield* ok(new Error().stack)]);
      });
      export const other = (body) => Result.gen(body);
      console.log(createRequire(import.meta.url)("./data.json").text, where().value[1]);`,
  });
  const quiet = await runNode(folder, [...REGISTER, "main.js"]);
  expect(quiet.stdout).toMatch(/^from 'tworail' Error\n.*main\.js:6:21/);
  expect(quiet.stdout).not.toContain("Generator");
  expect(quiet.stderr).toBe("");
  const { stderr } = await runNode(folder, [...REGISTER, "main.js"], { TWORAIL_REPORT: "1" });
  expect(stderr).toMatch(/main\.js:8:38: Result\.gen stays a generator/);
});

it("lets an import cycle call a block before its module has run", async () => {
  const folder = project({
    "main.js": `import { Result, ok } from "tworail";
      import "./early.js";
      export function next(input) {
        return Result.gen(function* () { if (yield* input) return ok(2); });
      }`,
    "early.js": `import { err, ok } from "tworail";
      import { next } from "./main.js";
      console.log([ok(1), ok(0), err("bad")].map(next).join(" "));`,
  });
  expect((await runNode(folder, [...REGISTER, "main.js"])).stdout).toBe('Ok(2) Ok(undefined) Err("bad")\n');
});
