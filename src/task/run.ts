import type { AnyResult } from "../core/types.js";
import { misuse } from "../core/misuse.js";
import { checkedOptions } from "./arguments.js";
import { Handle, type ToTask } from "./running.js";
import { linkToSignal } from "../runtime/abort-link.js";
import { Fiber } from "../runtime/fiber.js";
import type { Work } from "../runtime/instruction.js";
import { Scheduler } from "../runtime/scheduler.js";

/** Sees a run's fiber before it begins. */
type Enrol = (fiber: Fiber) => void;

function signalOf(where: string, options: unknown): AbortSignal | undefined {
  if (options === undefined) return undefined;
  const signal = checkedOptions(where, "signal", options).signal as Partial<AbortSignal> | null | undefined;
  if (signal === undefined || signal === null) return undefined;
  if (typeof signal.aborted === "boolean" && signal.addEventListener) return signal as AbortSignal;
  throw misuse(where, "signal to be an AbortSignal", signal, "Pass controller.signal.");
}

function begin(fiber: Fiber, task: Work, signal: AbortSignal | undefined, enrol: Enrol | undefined): void {
  enrol?.(fiber);
  if (signal) linkToSignal(fiber, signal);
  fiber.execute(task);
  fiber.scheduler.drain();
}

export function runTask(task: Work, options: unknown, enrol?: Enrol): Promise<AnyResult> {
  const signal = signalOf("run", options);
  return new Promise((resolve, reject) => {
    const fiber = new Fiber(new Scheduler(), (outcome) =>
      outcome.op ? reject(outcome.cause) : resolve(outcome),
    );
    begin(fiber, task, signal, enrol);
  });
}

export function startTask(task: Work, options: unknown, toTask: ToTask, enrol?: Enrol): Handle {
  const signal = signalOf("start", options);
  const fiber = new Fiber(new Scheduler());
  const handle = new Handle(fiber, toTask);
  begin(fiber, task, signal, enrol);
  return handle;
}
