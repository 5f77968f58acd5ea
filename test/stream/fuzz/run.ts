import { setImmediate as nextTurn } from "node:timers/promises";
import type { Task } from "tworail";
import { afterAll, beforeAll, vi } from "vitest";
import { Builder, type Built, worker } from "./build.ts";
import type { Program, Sink } from "./program.ts";
import { context, Witness } from "./witness.ts";

const REASON = "the reason";

/** When to cancel: in the callback numbered `point`, some microtasks after it, or before the timer numbered `timer`. */
export interface Moment {
  point?: number;
  microtasks?: number;
  timer?: number;
}

export function useFakeTimers() {
  beforeAll(() => void vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] }));
  afterAll(() => void vi.useRealTimers());
}

function toTask(witness: Witness, { stream, given }: Built, sink: Sink): Task<unknown, unknown> {
  const begun: string[] = [];
  witness.atRest.push(() => {
    const { exit } = witness;
    if (sink.kind !== "forEach" && exit?.kind === "ok") witness.same(exit.value, given, "the array");
    if (sink.kind === "forEach" && exit?.kind !== "cancelled" && exit?.kind !== "thrown")
      witness.same(begun, given, "the items of forEach");
  });
  if (sink.kind === "forEach") return stream.forEach(worker(witness, "sink", sink.work, begun), sink.work);
  return stream.toArray();
}

/** A web stream runs apart from its reader, so it is cancelled directly, and its end is put as an Exit. */
function startWeb({ stream }: Built) {
  const reader = stream
    .mapErr((error) => ({ error }))
    .toReadableStream()
    .getReader();
  let cancelling: Promise<unknown> | undefined;
  async function read() {
    const value: string[] = [];
    try {
      for (let step; !(step = await reader.read()).done;) value.push(step.value);
      if (!cancelling) return { kind: "ok", value } as const;
      await cancelling;
      return { kind: "cancelled", reason: REASON } as const;
    } catch (cause) {
      const { error } = cause as { error?: string };
      return error ? ({ kind: "err", error } as const) : ({ kind: "thrown", cause } as const);
    }
  }
  return { exit: read(), cancel: () => void (cancelling = reader.cancel(REASON)).catch(() => undefined) };
}

/** Runs a program until all is at rest, and throws if anything was wrong. */
export async function runProgram(program: Program, sink: Sink, moment: Moment = {}) {
  const controller = new AbortController();
  let stop = () => controller.abort(REASON);
  const cancel = async (microtasks = 0) => {
    for (let left = microtasks; left > 0; left--) await Promise.resolve();
    witness.cancelled = !witness.exit;
    stop();
  };
  const witness: Witness = new Witness((point) => {
    if (point === moment.point) void context.exit(() => cancel(moment.microtasks));
  });

  const built = new Builder(witness).build(program, {
    id: "root",
    isComplete: () => witness.exit?.kind === "ok",
  });
  const exit = context.run(witness, () => {
    if (sink.kind !== "web") return toTask(witness, built, sink).start({ signal: controller.signal }).exit;
    const web = startWeb(built);
    stop = web.cancel;
    witness.atRest.push(() => {
      if (witness.exit?.kind === "ok") witness.same(witness.exit.value, built.given, "the chunks");
    });
    return web.exit;
  });
  void exit.then((ended) => {
    witness.exit = ended;
    witness.same(witness.unreleased, 0, "the resources held at the exit");
    witness.same(vi.getTimerCount(), witness.ownTimers, "the timers at the exit");
    for (const check of witness.atExit) check();
  });

  let timers = 0;
  await nextTurn();
  while (vi.getTimerCount() > 0) {
    if (timers++ === moment.timer) void cancel();
    else vi.advanceTimersToNextTimer();
    await nextTurn();
  }

  const ended = witness.exit;
  const cause: unknown = ended?.kind === "thrown" ? ended.cause : undefined;
  const failures: unknown[] = cause instanceof AggregateError ? cause.errors : [cause];
  witness.check(!!ended, "the run never ended");
  witness.check(witness.cancelled || ended?.kind !== "cancelled", "the run cancelled itself");
  for (const defect of witness.defects)
    witness.check(failures.includes(defect), `${String(defect)} was lost`);
  for (const check of witness.atRest) check();
  if (witness.faults.length > 0)
    throw new Error(`${witness.faults.join("\n")}\nat ${JSON.stringify(moment)}`);
  return { exit: ended, given: built.given, points: witness.points, timers };
}
