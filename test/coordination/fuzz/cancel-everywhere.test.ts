// FUZZ_RUNS=100000 makes this a long run; SEED picks other scenarios.
import { setImmediate as drainMicrotasks } from "node:timers/promises";
import fc from "fast-check";
import type { Exit } from "tworail";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { type Scenario, scenarios } from "./scenario.ts";
import { context, Witness } from "./witness.ts";
import { World } from "./world.ts";

const CANCELLED_RUNS = Number(process.env.FUZZ_RUNS ?? 1_500);

/** Which run to cancel, and when: inside a callback, some microtasks after one, or between two timers. */
interface Moment {
  victim: number;
  point?: number;
  microtasks?: number;
  tick?: number;
}

beforeAll(() => void vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] }));
afterAll(() => void vi.useRealTimers());

function afterMicrotasks(count: number, act: () => void): void {
  if (count === 0) act();
  else queueMicrotask(() => afterMicrotasks(count - 1, act));
}

const failuresIn = (cause: unknown): unknown[] => (cause instanceof AggregateError ? cause.errors : [cause]);

async function observe(scenario: Scenario, moment?: Moment) {
  const controller = new AbortController();
  const cancel = () => controller.abort("stop");
  const witness = new Witness((point) => {
    if (point === moment?.point) afterMicrotasks(moment.microtasks ?? 0, cancel);
  });
  const world = new World(witness, scenario);
  const exits: Exit[] = [];
  let ticks = 0;

  scenario.runs.forEach((program, index) => {
    const store = {};
    const signal = index === moment?.victim ? controller.signal : undefined;
    const running = context.run(store, () => world.build(program, { store, rank: -2 }).start({ signal }));
    void running.exit.then((exit) => {
      exits.push(exit);
      witness.check(exit.kind !== "cancelled" || signal?.aborted, "a cancellation reached another run");
      if (exit.kind === "thrown")
        for (const cause of failuresIn(exit.cause)) witness.unreported.delete(cause);
    });
  });

  // Once no timer is left, the runs may wait only for Channels. Closing those must end them all.
  const open = [...world.channels];
  await drainMicrotasks();
  while (exits.length < scenario.runs.length) {
    for (const model of world.models) model.checkAtRest();
    if (ticks++ === moment?.tick) cancel();
    else if (vi.getTimerCount() > 0) vi.advanceTimersToNextTimer();
    else if (open.length > 0) open.pop()?.close();
    else break;
    await drainMicrotasks();
  }

  for (const model of world.models) model.checkAtRest();
  witness.check(exits.length === scenario.runs.length, "a run never ended");
  witness.check(vi.getTimerCount() === 0, "a timer was left");
  witness.check(witness.unreported.size === 0, "a defect was lost");
  vi.clearAllTimers();
  if (witness.faults.length > 0)
    throw new Error(`${witness.faults.join("; ")} (cancelled at ${JSON.stringify(moment)})`);
  return { ticks, points: witness.points, cancelled: exits.some(({ kind }) => kind === "cancelled") };
}

test("shared things keep their promises, wherever a run is cancelled", { timeout: 0 }, async () => {
  const totals = { scenarios: 0, runs: 0, cancelledRuns: 0 };
  const property = fc.asyncProperty(scenarios, async (scenario) => {
    const { points, ticks } = await observe(scenario);
    const moments: Moment[] = scenario.runs.flatMap((_, victim) => [
      ...Array.from({ length: ticks }, (_, tick) => ({ victim, tick })),
      ...Array.from({ length: points }, (_, point) => ({ victim, point })),
      ...Array.from({ length: points }, (_, point) => ({ victim, point, microtasks: 1 + (point % 3) })),
    ]);
    for (const moment of moments) if ((await observe(scenario, moment)).cancelled) totals.cancelledRuns++;
    totals.scenarios++;
    totals.runs += moments.length + 1;
  });

  const firstSeed = fc.readConfigureGlobal().seed ?? 1;
  for (let batch = 0; totals.cancelledRuns < CANCELLED_RUNS; batch++) {
    await fc.assert(property, { seed: firstSeed * 1_000_000 + batch, numRuns: 5 });
  }
  expect(totals.cancelledRuns).toBeGreaterThan(totals.runs / 3);
  if (process.env.FUZZ_RUNS) console.log(totals);
});

test("many more scenarios keep them, each with one cancellation", { timeout: 0 }, () => {
  const moments = fc.record({ victim: fc.nat(1), point: fc.nat(20), microtasks: fc.nat(3) });
  const property = fc.asyncProperty(scenarios, moments, async (scenario, moment) => {
    await observe(scenario, moment);
  });
  return fc.assert(property, { numRuns: Math.ceil(CANCELLED_RUNS / 2) });
});
