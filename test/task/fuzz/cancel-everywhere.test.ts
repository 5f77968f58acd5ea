// FUZZ_RUNS=1000000 makes this a long run; SEED picks other programs.
import { getEventListeners } from "node:events";
import { setImmediate as drainMicrotasks } from "node:timers/promises";
import fc from "fast-check";
import { dump, type Exit, Task, TaskGroup } from "tworail";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { Builder } from "./build.ts";
import { type Program, programs } from "./program.ts";
import { context, failuresIn, REASON, Witness } from "./witness.ts";

const CANCELLED_RUNS = Number(process.env.FUZZ_RUNS ?? 10_000);

/** When to cancel: inside a callback, some microtasks after one, or between two timers. */
type Moment = { point: number; microtasks: number } | { tick: number } | "never";

const unhandled: unknown[] = [];
const noteUnhandled = (reason: unknown) => unhandled.push(reason);

beforeAll(() => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] });
  process.on("unhandledRejection", noteUnhandled);
});
afterAll(() => {
  vi.useRealTimers();
  process.off("unhandledRejection", noteUnhandled);
});

function afterMicrotasks(count: number, act: () => void): void {
  if (count === 0) act();
  else queueMicrotask(() => context.exit(() => afterMicrotasks(count - 1, act)));
}

/** With `dumpEvery`, the run is dumped inside every so many callbacks, and between its timers. */
async function observe(program: Program, moment: Moment, dumpEvery?: number) {
  const controller = new AbortController();
  const group = new TaskGroup();
  const seen = { cancelled: false, ticks: 0, exits: [] as Exit[] };
  const cancel = () => {
    seen.cancelled = group.size > 0;
    witness.noteCancellation();
    controller.abort(REASON);
  };
  const look = () => witness.check(dump(group).split("\n").length < 200, "a dump was too long");
  const witness = new Witness((point) => {
    if (dumpEvery && point % dumpEvery === 0) look();
    if (typeof moment === "object" && "point" in moment && moment.point === point)
      afterMicrotasks(moment.microtasks, cancel);
  });

  const root = { parent: undefined, ended: false };
  const task = new Builder(witness).build(program, {
    scope: root,
    region: root,
    shielded: false,
    forkOwners: [],
    permits: 0,
  });
  const running = context.run(witness, () => group.start(task, { signal: controller.signal }));
  void running.exit.then((exit) => {
    root.ended = true;
    seen.exits.push(exit);
    witness.check(witness.abandoned || vi.getTimerCount() === witness.ownTimers, "a timer was left");
    witness.check(
      witness.abandoned || witness.resources.every(({ releases }) => releases > 0),
      "a release came after the exit",
    );
  });

  await drainMicrotasks();
  while (vi.getTimerCount() > 0) {
    for (const shield of witness.shields) if (shield.over) witness.shields.delete(shield);
    if (dumpEvery) look();
    if (typeof moment === "object" && "tick" in moment && moment.tick === seen.ticks) cancel();
    else vi.advanceTimersToNextTimer();
    seen.ticks++;
    await drainMicrotasks();
  }

  const [exit] = seen.exits;
  witness.check(seen.exits.length === 1 && group.size === 0, `there were ${seen.exits.length} exits`);
  if (exit?.kind === "thrown") witness.caught(exit.cause);
  else witness.check(seen.cancelled === (exit?.kind === "cancelled"), `the exit was ${String(exit?.kind)}`);
  if (exit?.kind === "cancelled") witness.check(exit.reason === REASON, "the reason was replaced");
  if (exit?.kind === "thrown")
    witness.check(
      failuresIn(exit.cause).lastIndexOf(REASON) <= 0 || JSON.stringify(program).includes("forkAndJoin"),
      "the reason came after a defect",
    );
  witness.check(getEventListeners(controller.signal, "abort").length === 0, "an abort listener was left");
  witness.check(unhandled.splice(0).length === 0, "a rejection was unhandled");
  for (const { semaphore, permits } of witness.semaphores) {
    let free = 0;
    const hold = semaphore.guard(Task.from(() => (free++, Task.never())));
    Task.all(Array.from({ length: permits + 1 }, () => hold)).start();
    witness.check(free === permits, `a semaphore ended with ${free} of ${permits} permits`);
  }
  witness.conclude();
  if (witness.faults.length > 0)
    throw new Error(`${witness.faults.join("; ")} (cancelled at ${JSON.stringify(moment)})`);
  return { ...seen, points: witness.points, course: [...witness.history, exit?.kind] };
}

test("random programs keep the promises of a run, wherever they are cancelled", { timeout: 0 }, async () => {
  const totals = { programs: 0, runs: 0, cancelledRuns: 0 };
  const property = fc.asyncProperty(programs, fc.nat(), async (program, pick) => {
    const { points, ticks } = await observe(program, "never");
    const moments: Moment[] = Array.from({ length: ticks }, (_, tick) => ({ tick }));
    for (let point = 0; point < points; point++) {
      moments.push({ point, microtasks: 0 }, { point, microtasks: 1 + (point % 4) });
    }
    for (const moment of moments) if ((await observe(program, moment)).cancelled) totals.cancelledRuns++;
    for (const moment of ["never", moments[pick % moments.length] ?? "never"] as const) {
      const { course } = await observe(program, moment, 1 + (pick % 3));
      expect(course, "dump changed the run").toEqual((await observe(program, moment)).course);
    }
    totals.programs++;
    totals.runs += moments.length + 1;
  });

  const firstSeed = fc.readConfigureGlobal().seed ?? 1;
  for (let batch = 0; totals.cancelledRuns < CANCELLED_RUNS; batch++) {
    await fc.assert(property, { seed: firstSeed * 1_000_000 + batch, numRuns: 100 });
  }
  expect(totals.cancelledRuns).toBeGreaterThan(totals.runs / 2);
  if (process.env.FUZZ_RUNS) console.log(totals);
});
