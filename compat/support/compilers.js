import { readFileSync } from "node:fs";
import { join } from "node:path";
import { node } from "./exec.js";
import { installed } from "./paths.js";
import { writeJson } from "./project.js";

export const compilers = ["typescript5", "typescript6", "typescript7"].map((alias) => ({
  name: `TypeScript ${JSON.parse(readFileSync(installed(`${alias}/package.json`), "utf8")).version}`,
  /** Writes `config` as the folder's tsconfig.json and compiles. Rejects on any diagnostic. */
  async compile(folder, config) {
    await writeJson(join(folder, "tsconfig.json"), config);
    await node(folder, installed(`${alias}/bin/tsc`), "-p", ".", "--pretty", "false");
  },
}));
