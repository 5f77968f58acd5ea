import type { AnyResult } from "../core/types.js";
import { isInvalid } from "../errors/plain.js";
import { err } from "../result/result.js";
import type { Issue } from "./types.js";

/** Appends a member's error: each issue of an `Invalid`, or else the error as one issue, under `prefix`. */
export function addIssues(issues: Issue<unknown>[], error: unknown, prefix: PropertyKey[]): void {
  // An `Invalid` with no issues has nothing to flatten, and must still count as a failure.
  if (isInvalid(error) && error.issues.length > 0) {
    for (const issue of error.issues) issues.push({ ...issue, path: prefix.concat(issue.path) });
  } else issues.push({ path: prefix, error });
}

export const invalid = (issues: Issue<unknown>[]): AnyResult => err({ _tag: "Invalid", issues });
