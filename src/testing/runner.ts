/** Says whether two values are equal, or `undefined` to leave it to the next tester. */
export type Tester = (a: unknown, b: unknown) => boolean | undefined;

/** The part of a matcher's `this` that is used here. */
export interface Runner {
  readonly isNot?: boolean;
  readonly promise?: string;
  readonly expand?: boolean;
  /** Only Jest has it. */
  readonly dontThrow?: unknown;
  readonly customTesters?: Tester[];
  equals(a: unknown, b: unknown, testers: Tester[]): boolean;
  readonly utils: {
    /** Bun has none: its `equals` knows Sets and Maps. */
    readonly iterableEquality?: Tester;
    diff?(expected: unknown, received: unknown): string | null | undefined;
    matcherHint(name: string, received: string, expected: string, options: object): string;
    printExpected(value: unknown): string;
    printReceived(value: unknown): string;
    /** This is Jest's signature. Vitest has another under the same name, and Bun has none. */
    printDiffOrStringify?(
      expected: unknown,
      received: unknown,
      expectedLabel: string,
      receivedLabel: string,
      expand: boolean,
    ): string;
  };
}

/** What a matcher answers. */
export interface Verdict {
  pass: boolean;
  message: () => string;
  actual?: unknown;
  expected?: unknown;
}
