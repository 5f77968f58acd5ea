import { Option, Result } from "../index.js";
import type { Runner, Tester } from "./runner.js";

// Jest runs tests in a realm of their own, where Node's errors are no instances of `Error`.
const isError = (value: unknown): value is Error =>
  value instanceof Error || Object.prototype.toString.call(value) === "[object Error]";

const isContainer = (value: unknown): value is object => Result.is(value) || Option.is(value);

const ownFields = (value: object): object => Object.fromEntries(Object.entries(value));

/** What counts in an Error: its own fields, and the standard ones that are not enumerable. */
const fieldsOf = (error: Error, withCause = error.cause !== undefined): object => ({
  name: error.name,
  message: error.message,
  ...ownFields(error),
  ...("errors" in error && error.name === "AggregateError" && { errors: error.errors }),
  ...(withCause && { cause: error.cause }),
});

/** The plain objects to compare in place of two values on which the runners disagree. */
function standIns(actual: unknown, expected: unknown): [object, object] | undefined {
  if (isContainer(actual) && isContainer(expected)) return [ownFields(actual), ownFields(expected)];
  if (!isError(actual) || !isError(expected)) return undefined;
  return [fieldsOf(actual, expected.cause !== undefined), fieldsOf(expected)];
}

/** Equality as `toEqual` has it, except that every runner compares Errors, Results and Options in the same way. */
export function payloadsEqual(runner: Runner, actual: unknown, expected: unknown): boolean {
  // Each call of `equals` forgets the cycles that the calls around it have seen.
  const comparing: [unknown, unknown][] = [];
  const byFields: Tester = (a, b) => {
    const fields = standIns(a, b);
    if (!fields) return undefined;
    if (comparing.some(([left, right]) => left === a && right === b)) return true;
    comparing.push([a, b]);
    const same = runner.equals(...fields, testers);
    comparing.pop();
    return same;
  };
  const { iterableEquality } = runner.utils;
  const testers = [
    ...(runner.customTesters ?? []),
    byFields,
    ...(iterableEquality ? [iterableEquality] : []),
  ];
  return runner.equals(actual, expected, testers);
}

/** A payload as a diff should show it. Jest prints an Error without its fields. */
export const printable = (payload: unknown): unknown => (isError(payload) ? fieldsOf(payload) : payload);
