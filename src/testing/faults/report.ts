import { describe } from "../../core/describe.js";
import { isError } from "../../errors/is-error.js";
import { traceCallers } from "../../runtime/trace.js";
import { WHERE } from "./arguments.js";
import { type Fault, NO_FAULT, numberOf, type Point } from "./fault.js";
import type { Replay } from "./plans.js";

const LONGEST_QUOTE = 100;

/** Names a step by its text, which tells it from the others where no block gives it a line. */
function nameOf({ step, wait }: Point): string {
  if (!step) return wait ? `the wait for ${wait}` : "a wait";
  const text = String(step.callback).replace(/\s+/g, " ");
  return `${step.name}(${text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text})`;
}

function faultText(fault: Fault | undefined): string {
  if (!fault) return "no fault";
  const { kind, point } = fault;
  return kind === "reject"
    ? `a rejection in place of ${nameOf(point)}`
    : `a cancellation just ${kind} ${nameOf(point)} began`;
}

/** The place comes last, because test runners take the first line of a stack for the end of the message. */
function errorAt(text: string, place: string, options?: ErrorOptions): Error {
  const error = new Error(`${WHERE}: ${text}${place}`, options);
  // The callers of `injectFaults` follow the blocks, with no frame of ours between them.
  error.stack = String(error);
  traceCallers(error, errorAt);
  return error;
}

function failure(what: string, fault: Fault | undefined, details: string, options?: ErrorOptions): Error {
  const only = fault ? numberOf(fault.kind, fault.point) : NO_FAULT;
  const place = fault?.place() ?? "";
  const repeat = `Repeat this run alone with { only: ${only} }.${place && " The fault was"}`;
  return errorAt(`with ${faultText(fault)}, ${what}.\n\n${details}\n\n${repeat}`, place, options);
}

export const checkFailed = (fault: Fault | undefined, cause: unknown): Error =>
  failure("the check failed", fault, isError(cause) ? cause.message : describe(cause), { cause });

export const hung = (fault: Fault | undefined, timeout: number, dump: string): Error =>
  failure(`the run had not ended after ${timeout} ms`, fault, dump);

export const tooManyRuns = (runs: number, limit: number): Error =>
  new RangeError(
    `${WHERE}: this Task needs ${runs} runs, and the limit is ${limit}. Give it less input, or raise the limit.`,
  );

export const noSuchFault = (only: number): Error =>
  new RangeError(
    `${WHERE}: the run never came to the fault of { only: ${only} }. The number changes with the Task: run without it.`,
  );

export function notRepeated(planned: Fault, { stray }: Replay, cause: Error | undefined): Error {
  const { point, place } = stray ?? planned;
  return errorAt(
    `a run did not repeat the steps of the first. Make all state in setup, and let no step depend on ` +
      `chance or on the clock. It ${stray ? "also took" : "did not come to"} ${nameOf(point)}`,
    place(),
    cause && { cause },
  );
}
