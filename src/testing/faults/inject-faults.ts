import { isTask } from "../../core/kind.js";
import { checkFunction, misuse } from "../../core/misuse.js";
import { checkedScenario, type Settings, settingsOf, WHERE } from "./arguments.js";
import { type Fault, NO_FAULT } from "./fault.js";
import { type Plan, Replay, single, Survey } from "./plans.js";
import { checkFailed, hung, noSuchFault, notRepeated, tooManyRuns } from "./report.js";
import { Trial } from "./trial.js";
import type { FaultScenario, InjectFaultsOptions } from "./types.js";

/**
 * Runs a Task once with no fault, and then once for each single fault in its steps: a cancellation just before and
 * just after each step or wait begins, and a rejection in place of each `Task.try` or `query` outside a cleanup.
 *
 * `setup` is called afresh for each run, and `check` once the run and the steps that it left behind have ended. It
 * rejects at the first `check` that throws or run that hangs, and says which fault it was and where.
 *
 * @example
 * ```ts
 * import { injectFaults } from "tworail/testing";
 * import { expect } from "vitest";
 *
 * const saving = (guard: (save: Task<void, Thrown>) => Task<void, Thrown>) => () => {
 *   const stored: string[] = [];
 *   const store = (key: string) => Task.try(() => void stored.push(key));
 *   return { task: guard(store("a").and(store("b"))), check: () => expect(stored).not.toEqual(["a"]) };
 * };
 *
 * await injectFaults(saving((save) => save), { faults: ["cancel"] }); // throws a cancellation just after Task.try
 * await injectFaults(saving((save) => save.shield()), { faults: ["cancel"] }); // => { runs: 5 }
 * ```
 */
export async function injectFaults<T, E = never>(
  setup: () => FaultScenario<T, E> | PromiseLike<FaultScenario<T, E>>,
  options?: InjectFaultsOptions,
): Promise<{ runs: number }> {
  checkFunction(WHERE, setup);
  const settings = settingsOf(options);
  const { only, timeout } = settings;
  // Awaited, so that the stack of a failure goes on to the test.
  return await (only === undefined ? runAll(setup, settings) : runOnly(setup, only, timeout));
}

type Setup = () => unknown;

async function runAll(setup: Setup, { kinds, limit, timeout }: Settings): Promise<{ runs: number }> {
  const survey = new Survey(kinds, limit);
  const first = await runOnce(setup, survey, timeout);
  if (first.failure) throw first.failure;
  if (survey.runs > limit) throw tooManyRuns(survey.runs, limit);
  for (const fault of survey.faults) {
    const replay = new Replay(fault, survey.steps);
    const { landed, failure } = await runOnce(setup, replay, timeout);
    // A run that failed without coming to its fault is not the first run again, so `only` would not repeat it.
    if (failure && landed) throw failure;
    if (replay.stray || !replay.hit(landed)) throw notRepeated(fault, replay, failure);
  }
  return { runs: survey.runs };
}

async function runOnly(setup: Setup, only: number, timeout: number): Promise<{ runs: number }> {
  const { landed, failure } = await runOnce(setup, single(only), timeout);
  if (failure) throw failure;
  if (!landed && only !== NO_FAULT) throw noSuchFault(only);
  return { runs: 1 };
}

interface Verdict {
  readonly landed: Fault | undefined;
  readonly failure?: Error;
}

async function runOnce(setup: Setup, plan: Plan, timeout: number): Promise<Verdict> {
  const { task, check } = checkedScenario(await setup());
  const trial = new Trial(plan, timeout);
  const ending = await trial.run(task);
  const { landed } = trial;
  if (ending.kind === "hung") return { landed, failure: hung(landed, timeout, ending.dump) };
  let answer: unknown;
  try {
    answer = await check(ending);
  } catch (cause) {
    return { landed, failure: checkFailed(landed, cause) };
  }
  if (isTask(answer)) throw misuse(WHERE, "check to do its work itself", answer, "End it with .run().");
  return { landed };
}
