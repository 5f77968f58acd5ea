import { type MarkedStep, STATEMENT } from "../../db/statement.js";
import type { Instruction } from "../../runtime/instruction.js";
import { beginFrom, beginTry, type StepFunction } from "../../runtime/step.js";

/** A `Task.try`, a `Task.from` with a function, a `query` or a `maybeOne`. */
export interface Step {
  readonly name: string;
  /** The function that the user gave it. */
  readonly callback: unknown;
  readonly call: StepFunction;
  /** What stands for `call` when the callback's promise rejects, if the step makes an Err of that. */
  readonly rejecting: StepFunction | undefined;
}

const rejection = (): Promise<never> => Promise.reject(new Error("A fault from injectFaults"));

export function stepOf({ begin, first }: Instruction): Step | undefined {
  // The other build has its own copies of these two functions, which are known by name.
  const isTry = begin === beginTry || begin?.name === "beginTry";
  if (!isTry && begin !== beginFrom && begin?.name !== "beginFrom") return undefined;
  // Both take the step's function as their first operand.
  const call = first as StepFunction & Partial<MarkedStep>;
  if (isTry) return { name: "Task.try", callback: call, call, rejecting: rejection };
  const statement = call[STATEMENT];
  if (!statement) return { name: "Task.from", callback: call, call, rejecting: undefined };
  return { name: statement.where, callback: statement.send, call, rejecting: statement.sending(rejection) };
}

/** The same instruction, with another function for its step. A misuse message still quotes the first one. */
export function calling(instruction: Instruction, call: StepFunction): Instruction {
  const { protocol, begin, first, second } = instruction;
  const quoted: StepFunction = (context) => call(context);
  quoted.toString = () => String(first);
  return { protocol, begin, first: quoted, second };
}
