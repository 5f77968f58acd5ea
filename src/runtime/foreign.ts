import { err, ok } from "../result/result.js";
import type { Next } from "./instruction.js";
import type { Halt } from "./outcome.js";
import type { Exit } from "./types.js";
import type { Wait } from "./wait.js";

/** The public methods through which a Task of any release can be run. */
export interface ForeignTask {
  start(): { readonly exit: Promise<Exit>; cancel(reason: unknown): unknown };
}

/**
 * What a fiber of this release and one of 0.1 have in common. That release has no notion of a foreign Task, so a Task
 * poses as one of its instructions, and is given its fiber. It says `interrupt` where we say `cancel`.
 */
export interface Host {
  wait: (Wait & { interrupt?: Wait["cancel"] }) | undefined;
  readonly scheduler: { drain(): void };
  defect(cause: unknown): Halt;
  resume(next: Next): void;
}

/** Runs a Task as a run of its own, which the host waits for and passes its cancellation on to. */
export function runForeign(host: Host, task: ForeignTask): Next {
  const running = task.start();
  let cancelled: Halt | undefined;
  const cancel = (_: unknown, halt: Halt): unknown => running.cancel((cancelled = halt).cause);
  host.wait = { name: "a Task of another release", cancel, interrupt: cancel };
  void running.exit.then((exit) => {
    // Its defect already lists the reason of a cancellation, so it is dated before that, and not given it again.
    if (exit.kind === "thrown") host.resume(Object.assign(host.defect(exit.cause), { at: 0 }));
    else host.resume(exit.kind === "ok" ? ok(exit.value) : exit.kind === "err" ? err(exit.error) : cancelled);
    host.scheduler.drain();
  });
  return undefined;
}
