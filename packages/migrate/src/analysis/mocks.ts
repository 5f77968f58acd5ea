import type ts from "typescript";
import { mayBeAsync, returnsAsync } from "./neverthrow.js";
import { type Invocation, lastName, receiverOf, unwrapped } from "./syntax.js";
import type { Types } from "./types.js";

/** Whether the type is that of a mock function of Jest's or Vitest's. */
export const isMockType = (type: ts.Type): boolean => type.getProperty("mockImplementation") !== undefined;

/** Whether the call makes a mock or an assertion, either of which passes on what a function returns. */
export const isMockOrAssertion = (call: Invocation): boolean =>
  /^(vi|vitest|jest|mock)\.fn$|\.(mockImplementation(Once)?|mocked)$|^expect\b/.test(
    call.expression.getText(),
  );

export const setsResolvedValue = (call: Invocation): boolean =>
  /^mockResolvedValue(Once)?$/.test(lastName(call.expression));

/** Whether a mock's method is called on a stand-in for a function that returns a ResultAsync. */
export function mocksProducer(types: Types, call: Invocation): boolean {
  const mock = receiverOf(call);
  if (!mock) return false;
  const beforeCast = unwrapped(types.constantValueOf(mock) ?? mock);
  const own = types.of(mock);
  const expected = types.checker.getContextualType(call) ?? own;
  return [own, ...types.typeArgumentsOf(own), types.of(beforeCast), expected].some(
    (type) => returnsAsync(type) || mayBeAsync(type),
  );
}
