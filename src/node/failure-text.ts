import { inspect } from "node:util";
import { type Invalid, Result, TaggedError, Thrown, TimedOut } from "../index.js";

/** Also ends a chain of causes that is a cycle. */
const DEEPEST = 8;

const oneLine = (value: unknown): string =>
  inspect(value, { depth: 4, breakLength: Infinity, compact: true });

/** A payload's getters and custom inspection can throw. */
const safely = (text: () => string): string => Result.try(text).unwrapOr("A failure that cannot be printed");

/** These say nothing of where they happened. The tag stands for `DbError`, which spares loading `tworail/db`. */
const NEED_A_STACK = [Thrown, TimedOut, TaggedError("DbError")];

const inFull = (value: unknown): string => inspect(value, { depth: DEEPEST, maxArrayLength: Infinity });

/** An Err is expected, so it reads as a message, and most have no stack. */
export const errorText = (error: unknown): string =>
  safely(() => (NEED_A_STACK.some(({ is }) => is(error)) ? inFull(error) : explain(error, 0)));

/** A defect is a bug, so it keeps its stack, and those of its causes and of all an AggregateError's members. */
export const defectText = (cause: unknown): string => safely(() => inFull(cause));

export function typeText(value: unknown): string {
  if (typeof value === "function") return "a function";
  return value instanceof Promise ? "a promise" : oneLine(value).slice(0, 200);
}

function explain(error: unknown, depth: number): string {
  if (depth > DEEPEST) return "…";
  if (typeof error === "string" && error.trim()) return error;
  if (isInvalid(error)) {
    const issues = error.issues.map(({ path, error }) => nested(path.map(String).join("."), error, depth));
    return `Invalid${issues.join("")}`;
  }
  if (!(error instanceof Error)) return oneLine(error);

  const { name, message, cause } = error;
  const title = message && message !== name ? `${name}: ${message}` : name;
  const members = error instanceof AggregateError ? (error.errors as unknown[]) : [];
  const fields: [string, unknown][] = Object.entries(error).filter(
    ([key]) => !["_tag", "name", "message", "cause"].includes(key),
  );
  return [
    title,
    ...fields.map(([key, value]) => nested(key, value, depth)),
    ...members.map((member) => nested("", member, depth)),
    cause === undefined ? "" : nested("cause", cause, depth),
  ].join("");
}

const nested = (label: string, value: unknown, depth: number): string =>
  `\n${label && `${label}: `}${explain(value, depth + 1)}`.replaceAll("\n", "\n  ");

function isInvalid(value: unknown): value is Invalid<unknown> {
  const { _tag, issues } = Object(value) as { _tag?: unknown; issues?: unknown };
  return (
    _tag === "Invalid" &&
    Array.isArray(issues) &&
    issues.every((issue: { path?: unknown } | null) => Array.isArray(issue?.path))
  );
}
