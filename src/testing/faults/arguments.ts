import { misuse } from "../../core/misuse.js";
import { isWork, notWork, PROTOCOL, type Work } from "../../runtime/instruction.js";
import { checkedCount, checkedOptions, checkedTime, wrongNumber } from "../../task/arguments.js";
import type { Kind } from "./fault.js";
import type { FaultScenario } from "./types.js";

export const WHERE = "injectFaults";

export interface Settings {
  readonly kinds: readonly Kind[];
  readonly limit: number;
  readonly only: number | undefined;
  readonly timeout: number;
}

export interface Scenario extends Pick<FaultScenario, "check"> {
  readonly task: Work;
}

export function settingsOf(options: unknown): Settings {
  const given = checkedOptions(WHERE, "timeout: 1000", options);
  const { faults = ["cancel", "reject"], limit = 1_000, only, timeout = 5_000 } = given;
  if (only !== undefined && !(typeof only === "number" && Number.isInteger(only) && only >= 0))
    throw wrongNumber(WHERE, "only to be the number that a failure gave", only);
  return {
    kinds: kindsOf(faults),
    limit: checkedCount(WHERE, "limit", limit),
    only,
    timeout: checkedTime(WHERE, "timeout", timeout),
  };
}

function kindsOf(faults: unknown): Kind[] {
  const refuse = (got: unknown): never => {
    throw misuse(WHERE, 'faults to be an array of "cancel", "reject" or both', got);
  };
  if (!Array.isArray(faults) || faults.length === 0) return refuse(faults);
  return Array.from(faults).flatMap((fault: unknown): Kind[] =>
    fault === "cancel" ? ["before", "after"] : fault === "reject" ? ["reject"] : refuse(fault),
  );
}

export function checkedScenario(answer: unknown): Scenario {
  if (typeof answer !== "object" || answer === null || isWork(answer))
    throw misuse(WHERE, "setup to return { task, check }", answer);
  const { task, check } = answer as Record<string, unknown>;
  if (!isWork(task)) throw notWork(WHERE, task, " as the task");
  // Such a Task is run through its public methods, which show none of its steps.
  if (task.ok === undefined && (task.protocol as unknown) !== PROTOCOL)
    throw misuse(WHERE, "a Task of the same release of tworail", task, "Install one version of it.");
  if (typeof check !== "function")
    throw misuse(WHERE, "check to be a function", check, "Write check: (exit) => ….");
  return { task, check: (exit): unknown => check.call(answer, exit) };
}
