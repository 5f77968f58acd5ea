import { BENCH } from "../install.js";
import { bundle, gzippedSize } from "./bundle.js";
import { PROGRAMS } from "./programs.js";
import { bundleWithRolldown } from "./rolldown.js";

const BUNDLERS = { esbuild: bundle, Rolldown: bundleWithRolldown };

/** Gives each program under each bundler, with its `cells`: the size in every library that can write it. */
export async function compareSizes({ libraries }) {
  const rows = [];
  for (const program of PROGRAMS) {
    for (const [name, bundler] of Object.entries(BUNDLERS)) {
      const cells = {};
      for (const library of libraries.filter((library) => library in program.sources)) {
        cells[library] = { cost: { value: await gzippedSize(program, library, BENCH, bundler) } };
      }
      rows.push({ title: `${program.title}, by ${name}`, budget: program.budget, cells });
    }
  }
  return rows;
}
