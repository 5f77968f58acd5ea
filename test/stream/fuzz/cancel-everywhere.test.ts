// FUZZ_RUNS=300000 makes this a long run; SEED picks other programs.
import fc from "fast-check";
import { expect, test } from "vitest";
import { programs, sinks } from "./program.ts";
import { type Moment, runProgram, useFakeTimers } from "./run.ts";

const RUNS = Number(process.env.FUZZ_RUNS ?? 4_000);

useFakeTimers();

function* momentsOf({ points, timers }: { points: number; timers: number }): Generator<Moment> {
  for (let timer = 0; timer < timers; timer++) yield { timer };
  for (let point = 0; point < points; point++) yield* [{ point }, { point, microtasks: 1 + (point % 3) }];
}

test(
  "random pipelines keep their items, order and bounds, wherever they are cancelled",
  { timeout: 0 },
  async () => {
    const exits = { ok: 0, err: 0, thrown: 0, cancelled: 0 };
    let pipelines = 0;
    let runs = 0;
    const property = fc.asyncProperty(programs, sinks, async (program, sink) => {
      pipelines++;
      for (const moment of [{}, ...momentsOf(await runProgram(program, sink))]) {
        const { exit } = await runProgram(program, sink, moment);
        if (exit) exits[exit.kind]++;
        runs++;
      }
    });

    const { seed = 1 } = fc.readConfigureGlobal();
    while (runs < RUNS) await fc.assert(property, { seed: seed * 1e6 + pipelines, numRuns: 25 });
    expect(exits.cancelled).toBeGreaterThan(runs / 2);
    expect(Object.values(exits)).not.toContain(0);
    if (process.env.FUZZ_RUNS) console.log({ pipelines, runs, exits });
  },
);
