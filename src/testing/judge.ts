import { Option, Result, Task } from "../index.js";
import { payloadsEqual, printable } from "./payloads.js";
import type { Runner, Verdict } from "./runner.js";

type Branch = "Ok" | "Err" | "Some" | "None";

/** Results or Options. */
interface Family {
  readonly name: string;
  /** The branch and payload of a member, or `undefined` for any other value. */
  open(value: unknown): { branch: Branch; payload?: unknown } | undefined;
  /** What to do with a plain form, which has the fields but is not a member. */
  readonly revive: { readonly flag: string; readonly call: string };
}

export const RESULT: Family = {
  name: "a Result",
  open(value) {
    if (!Result.is(value)) return undefined;
    return value.ok ? { branch: "Ok", payload: value.value } : { branch: "Err", payload: value.error };
  },
  revive: { flag: "ok", call: "Result.from" },
};

export const OPTION: Family = {
  name: "an Option",
  open(value) {
    if (!Option.is(value)) return undefined;
    return value.some ? { branch: "Some", payload: value.value } : { branch: "None" };
  },
  revive: { flag: "some", call: "Option.from" },
};

/** What a value outside the family is, and what to do about it. */
function explainStranger(runner: Runner, family: Family, value: unknown): string {
  if (Task.is(value)) return "a Task. Run it first: expect(await task.run()).";
  if (Result.is(value)) return `the Result ${value.toString()}. Use toBeOk or toBeErr.`;
  if (Option.is(value)) return `the Option ${value.toString()}. Use toBeSome or toBeNone.`;
  const fields = Object(value) as Record<string, unknown>;
  if (typeof fields.then === "function") return "a promise. Await it, or use await expect(promise).resolves.";
  const { flag, call } = family.revive;
  const advice = typeof fields[flag] === "boolean" ? ` If it is a plain form, revive it with ${call}.` : "";
  return `${runner.utils.printReceived(value)}.${advice}`;
}

/** Decides whether `received` is the `wanted` branch and, if `args` holds one, has that payload. */
export function judge(
  context: unknown,
  family: Family,
  wanted: Branch,
  received: unknown,
  args: unknown[],
): Verdict {
  // Every runner calls a matcher with this context.
  const runner = context as Runner;
  const { isNot = false, promise, utils } = runner;
  const name = `toBe${wanted}`;
  const verdict = (pass: boolean, details: () => string): Verdict => ({
    pass,
    message: () =>
      `${utils.matcherHint(name, "received", args.length > 0 ? "expected" : "", { isNot, promise })}\n\n${details()}`,
  });
  // Answering `isNot` fails either way. A throw would too, but would also break `expect.soft` and asymmetric use.
  const misuse = (details: () => string): Verdict => verdict(isNot, () => `${name}: expected ${details()}`);

  const found = family.open(received);
  if (!found) return misuse(() => `${family.name}, got ${explainStranger(runner, family, received)}`);
  if (wanted === "None" && args.length > 0) {
    return misuse(() => `no argument, got ${utils.printExpected(args[0])}. None holds nothing.`);
  }

  const summary = (): string => {
    const payload = args.length > 0 ? `(${utils.printExpected(printable(args[0]))})` : "";
    const got = found.branch === "None" ? "" : `(${utils.printReceived(printable(found.payload))})`;
    return `Expected: ${isNot ? "not " : ""}${wanted}${payload}\nReceived: ${found.branch}${got}`;
  };
  if (found.branch !== wanted) return verdict(false, summary);
  if (args.length === 0 || payloadsEqual(runner, found.payload, args[0])) return verdict(true, summary);

  const actual = printable(found.payload);
  const expected = printable(args[0]);
  // Vitest draws the diff itself, from these two fields. Jest and Bun want it in the message.
  const isVitest = utils.printDiffOrStringify && !runner.dontThrow;
  if (isVitest) return { ...verdict(false, summary), actual, expected };
  return verdict(
    false,
    () =>
      utils.printDiffOrStringify?.(expected, actual, "Expected", "Received", runner.expand !== false) ??
      utils.diff?.(expected, actual) ??
      summary(),
  );
}
