import { misuse } from "../core/misuse.js";
import type { AnyResult } from "../core/types.js";
import { Fiber } from "../runtime/fiber.js";
import type { Work } from "../runtime/instruction.js";
import type { Outcome } from "../runtime/outcome.js";
import { linkToSignal } from "../runtime/signal.js";
import { isTraceable, traceCallers } from "../runtime/trace.js";
import { checkedOptions } from "./arguments.js";
import { Running, type ToTask, Watch } from "./running.js";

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
  fiber.beginTworailRun(task);
}

export function runTask(task: Work, options: unknown, enrol?: Enrol): Promise<AnyResult> {
  const signal = signalOf("run", options);
  return new Promise((resolve, reject) => {
    const fiber = new Fiber();
    let waited = false;
    fiber.onEnd = (outcome) => {
      const error = outcome.halted ? outcome.defects && outcome.cause : !outcome.ok && outcome.error;
      if (!waited && isTraceable(error)) traceCallers(error, runTask);
      if (waited && isTraceable(error)) resolve(settleLater(error, outcome));
      else if (outcome.halted) reject(outcome.cause);
      else resolve(outcome);
    };
    begin(fiber, task, signal, enrol);
    waited = true;
  });
}

/** V8 lists the `async` functions that await a job's promise. Two steps on, the run's promise follows this one. */
function settleLater(error: Error, outcome: Outcome): Promise<AnyResult> {
  const settle = (): AnyResult => {
    traceCallers(error, settle);
    if (outcome.halted) throw error;
    return outcome;
  };
  return Promise.resolve().then().then(settle);
}

export function startTask(task: Work, options: unknown, toTask: ToTask, enrol?: Enrol): Running {
  const signal = signalOf("start", options);
  const watch = new Watch(new Fiber(), toTask);
  begin(watch.fiber, task, signal, enrol);
  return new Running(watch);
}
