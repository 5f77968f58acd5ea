import { execFileSync } from "node:child_process";
import {
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";
import type { Plan } from "../src/plan.js";

const repository = fileURLToPath(new URL("../../../", import.meta.url));
const built = (path: string): Promise<unknown> => import(new URL(`../dist/${path}`, import.meta.url).href);

// The build is tested, as it has tworail's declarations beside it. Its types are those of its sources.
export const { planMigration } = (await built("plan.js")) as typeof import("../src/plan.js");
export const { writeAll } = (await built("project/write.js")) as typeof import("../src/project/write.js");
export const { main } = (await built("cli.js")) as typeof import("../src/cli.js");

const manifest = readFileSync(join(repository, "package.json"), "utf8");
export const TWORAIL_VERSION = (JSON.parse(manifest) as { version: string }).version;

export const OPTIONS = {
  strict: true,
  target: "es2022",
  lib: ["es2022", "esnext.disposable"],
  module: "nodenext",
  types: [],
  verbatimModuleSyntax: true,
  noUnusedLocals: true,
};

/** A project in a temporary folder, with neverthrow installed. */
export class Project {
  readonly root = realpathSync(mkdtempSync(join(tmpdir(), "tworail-migrate-")));

  constructor(files: Record<string, string | Buffer>) {
    afterAll(() => {
      rmSync(this.root, { recursive: true });
    });
    const all = {
      "package.json": '{\n  "type": "module",\n  "dependencies": {\n    "neverthrow": "^8.2.0"\n  }\n}\n',
      "tsconfig.json": JSON.stringify({ compilerOptions: OPTIONS }),
      "globals.d.ts": `
        declare const console: { log(...values: unknown[]): void };
        declare function setTimeout(f: () => void, ms: number): void;`,
      ...files,
    };
    for (const [name, text] of Object.entries(all)) this.write(name, text);
    this.link("neverthrow", join(repository, "node_modules/neverthrow"));
  }

  write(name: string, text: string | Buffer) {
    mkdirSync(dirname(join(this.root, name)), { recursive: true });
    writeFileSync(join(this.root, name), text);
  }

  read(name: string) {
    return readFileSync(join(this.root, name), "utf8");
  }

  link(name: string, target: string) {
    mkdirSync(join(this.root, "node_modules"), { recursive: true });
    symlinkSync(target, join(this.root, "node_modules", name));
  }

  plan(): Plan {
    return planMigration(this.root, () => undefined);
  }

  /** Migrates, and then installs tworail as a user would. */
  migrate(): Plan {
    const plan = this.plan();
    writeAll(plan.changes);
    this.link("tworail", repository);
    return plan;
  }

  /** Runs programs one after another, and gives what each prints. */
  run(names: string[]): string[] {
    const script = `
      for (const name of ${JSON.stringify(names)}) {
        await import("./" + name).catch((error) => console.log("CRASH", error));
        console.log("=====");
      }`;
    const args = ["--import", import.meta.resolve("tsx"), "--input-type=module", "--eval", script];
    return execFileSync(process.execPath, args, { cwd: this.root, encoding: "utf8" }).split("=====\n");
  }
}

export const placesIn = (plan: Plan, name: string) =>
  plan.places.filter(({ path }) => path.endsWith(`/${name}`));
