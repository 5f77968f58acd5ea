import { execFileSync, spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, it } from "vitest";
import { main, planMigration, Project } from "./project.js";

const BIN = fileURLToPath(new URL("../dist/bin.js", import.meta.url));
const MAIN = 'import { okAsync } from "neverthrow";\nJSON.stringify(await okAsync(1));\n';
const command = (cwd: string, ...args: string[]) =>
  spawnSync(process.execPath, [BIN, ...args], { cwd, encoding: "utf8" });

const previewed = new Project({ "main.ts": MAIN });
const migrated = new Project({ "main.ts": MAIN });
const withoutConfig = new Project({ "main.ts": MAIN });
const notInstalled = new Project({ "main.ts": MAIN });
const unparsable = new Project({ "main.ts": `${MAIN}const = ;` });
const partOfMore = new Project({
  "lib.ts": 'export * from "neverthrow";',
  "app/tsconfig.json": '{ "extends": "../tsconfig.json" }',
  "app/main.ts": 'import { ok } from "../lib.js";\nok(1); // neverthrow',
});

it("writes nothing on a dry run, and prints a diff that applies", () => {
  const { stdout, stderr, status } = command(previewed.root, "--dry-run");
  expect({ stderr, status }).toEqual({ stderr: "", status: 0 });
  expect(stdout).toMatch(/\nmain\.ts:3: A Result now has.*\n\nWould change 2 files; 1 place to review\.\n$/);
  expect(previewed.read("main.ts")).toBe(MAIN);
  execFileSync("git", ["apply"], { cwd: previewed.root, input: stdout });
  expect(previewed.read("main.ts")).toContain("await Task.ok(1).run()");
});

it("shows progress on a terminal, then writes and sums up", async () => {
  const printed = { stdout: "", stderr: "" };
  const output = (name: keyof typeof printed) => ({
    isTTY: true,
    write: (text: string) => (printed[name] += text),
  });
  expect(await main([migrated.root], { stdout: output("stdout"), stderr: output("stderr") })).toBe(0);
  expect(printed.stderr).toContain("Rewriting file 1 of 1");
  expect(printed.stdout).toContain("Changed 2 files; 1 place to review.");
  expect(migrated.read("main.ts")).toContain('from "tworail"');
});

it("refuses a folder with no tsconfig in one line", () => {
  rmSync(join(withoutConfig.root, "tsconfig.json"));
  expect(command(withoutConfig.root)).toMatchObject({
    status: 1,
    stdout: "",
    stderr: `tworail-migrate: There is no tsconfig.json in ${withoutConfig.root}.\n`,
  });
});

it("refuses what it cannot read in full", () => {
  rmSync(join(notInstalled.root, "node_modules/neverthrow"));
  const planOf = (folder: string) => () => planMigration(folder, () => undefined);
  expect(planOf(notInstalled.root)).toThrow(/^neverthrow is not installed/);
  expect(planOf(unparsable.root)).toThrow(/main\.ts:3 has a syntax error/);
  expect(planOf(join(partOfMore.root, "app"))).toThrow(/lib\.ts uses neverthrow too/);
  expect(planOf(join(unparsable.root, "absent"))).toThrow(/is not a folder/);
});

it("prints help, and refuses an option that it does not know", () => {
  expect(command(previewed.root, "--help").stdout).toContain("Usage: tworail-migrate [FOLDER]");
  expect(command(previewed.root, "--dryrun")).toMatchObject({
    status: 2,
    stderr: "tworail-migrate: Unknown option --dryrun. See --help.\n",
  });
});
