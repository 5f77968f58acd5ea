import type { Runner, Tester } from "./runner.js";

const isTagged = (value: unknown): value is Error => value instanceof Error && "_tag" in value;

const fieldsOf = (error: Error): object => ({
  ...Object.fromEntries(Object.entries(error)),
  message: error.message,
});

/** Equality as `toEqual` has it, except that TaggedErrors must also agree in their fields, which Jest ignores. */
export function payloadsEqual(runner: Runner, actual: unknown, expected: unknown): boolean {
  // Each call of `equals` forgets the cycles that the calls around it have seen.
  const comparing: [Error, Error][] = [];
  const taggedFields: Tester = (a, b) => {
    if (!isTagged(a) || !isTagged(b)) return undefined;
    if (comparing.some(([left, right]) => left === a && right === b)) return true;
    comparing.push([a, b]);
    const sameFields = runner.equals(fieldsOf(a), fieldsOf(b), testers);
    comparing.pop();
    return sameFields ? undefined : false;
  };
  const testers = [...(runner.customTesters ?? []), taggedFields, runner.utils.iterableEquality];
  return runner.equals(actual, expected, testers);
}

/** A payload as a diff should show it. Jest prints an Error without its fields. */
export const printable = (payload: unknown): unknown => (isTagged(payload) ? fieldsOf(payload) : payload);
