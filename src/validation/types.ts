import type { Issue } from "../errors/invalid.js";

export type { Invalid, Issue } from "../errors/invalid.js";

/** The error of the issues that a member's error `E` turns into. */
export type IssueError<E> = E extends {
  readonly _tag: "Invalid";
  readonly issues: readonly Issue<infer Inner>[];
}
  ? Inner
  : E;
