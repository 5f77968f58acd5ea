export interface Issue<out E> {
  readonly path: PropertyKey[];
  readonly error: E;
}

export interface Invalid<out E> {
  readonly _tag: "Invalid";
  readonly issues: [Issue<E>, ...Issue<E>[]];
}

/** The error of the issues that a member's error `E` turns into. */
export type IssueError<E> = E extends Invalid<infer Inner> ? Inner : E;
