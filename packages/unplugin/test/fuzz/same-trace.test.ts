import { transformSync } from "esbuild";
import { expect, it } from "vitest";
import { compile, IMPORTS, load } from "../support/compile.ts";
import { randomProgram } from "./program.ts";
import { World } from "./world.ts";

const SEED = process.env.SEED ?? "1";
const BODIES = Number(process.env.BODIES ?? 1_000);
const BODIES_PER_MODULE = 50;
const RUNS_PER_BODY = 4;

const hasUsing = parseInt(process.versions.node) >= 24;

type Program = (this: unknown, world: World) => unknown;

async function traceOf(program: Program, world: World & { end?: () => void }) {
  try {
    const outcome = program.call(world.spy(), world);
    world.log("the caller goes on");
    world.log("outcome", await outcome);
  } catch (cause) {
    world.log("thrown", cause);
  }
  world.end?.();
  return world.trace.join("\n");
}

const toJavaScript = (code: string) =>
  transformSync(code, {
    loader: "tsx",
    jsxFactory: "h",
    jsxFragment: "Fragment",
    target: `node${process.versions.node}`,
  }).code;

it(
  `${BODIES} random bodies leave the same trace compiled and uncompiled`,
  { timeout: 120_000 + 50 * BODIES },
  async () => {
    for (let batch = 0; batch * BODIES_PER_MODULE < BODIES; batch++) {
      const typed = batch % 2 === 1;
      const seeds = Array.from({ length: BODIES_PER_MODULE }, (_, index) => `${SEED}/${batch}/${index}`);
      const programs = seeds.map((seed) => ({
        seed,
        ...randomProgram(seed, { typed, using: typed || hasUsing }),
      }));
      const mode = batch % 4 < 2 ? '"use strict";' : "";
      const source = `${mode} ${IMPORTS} module.exports = [${programs.map((program) => program.source).join(",\n")}];`;
      const { code, skipped } = compile(source, typed ? "module.tsx" : "module.js");
      expect(skipped).toEqual([]);
      expect(code.slice(0, code.indexOf("\nfunction"))).not.toContain("yield");

      const [before, after] = [source, code].map(
        (text) => load(typed ? toJavaScript(text) : text) as Program[],
      );
      for (const [index, { seed, kind, isAsync, source: shown }] of programs.entries()) {
        for (let run = 0; run < RUNS_PER_BODY; run++) {
          const trace = (module?: Program[]) =>
            traceOf(module?.[index] as Program, new World(`${seed}/${run}`, kind, isAsync));
          expect(await trace(after), `Run ${run} of ${seed}:\n${shown}\n`).toBe(await trace(before));
        }
      }
    }
  },
);
