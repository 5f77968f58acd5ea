import { BENCH } from "../install.js";
import { gzippedSize } from "./bundle.js";
import { PROGRAMS } from "./programs.js";

/** Gives each program with its `cells`: the size in every library that can write it. */
export async function compareSizes({ libraries }) {
  const rows = [];
  for (const program of PROGRAMS) {
    const cells = {};
    for (const library of libraries.filter((name) => name in program.sources)) {
      cells[library] = { cost: { value: await gzippedSize(program, library, BENCH) } };
    }
    rows.push({ ...program, cells });
  }
  return rows;
}
