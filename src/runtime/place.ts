import type { Locator } from "../core/unwrapping.js";

/** A body, a generator that it delegates to, and the `next` that V8 lists between them. Each costs a microsecond. */
const BODY_FRAMES = 3;

/** The end of a line that gives a line and a column. */
const POSITION = /:\d+:\d+\)?$/;

/** A frame of the engine's own, such as a generator's `next`. */
const BUILT_IN = /\((<anonymous>|native|node:internal)/;

/** The folder of our two builds. A bundle has none, and there our frames cannot be told from the user's. */
const FOLDER = /* @__PURE__ */ (() =>
  /\w[^ (:]*dist.(?=(esm|cjs).runtime.place)/.exec(String(new Error().stack))?.[0])();

const isOurs = (line = ""): boolean => !!FOLDER && line.includes(FOLDER) && POSITION.test(line);

/** The lines of a stack, without our frames and the built-in ones that they call. */
export const withoutOurs = (stack: string): string[] =>
  stack.split("\n").filter((line, index, lines) => !isOurs(BUILT_IN.test(line) ? lines[index + 1] : line));

/** Whether a stack has a frame of the same function as `line`, wherever in it that call then stood. */
export const lists = (stack: string, line: string): boolean =>
  stack.includes(line.replace("async ", "").replace(POSITION, ":"));

/** Some frames of a call stack. They are turned into text only when they are read, which costs more. */
export class Place implements Locator {
  declare readonly stack?: string;

  /** The frames are the callers of `run()` if `isRun`, and otherwise those of a waiting block. */
  constructor(readonly isRun?: true) {}

  locate(callee: unknown, frames = BODY_FRAMES): void {
    const { stackTraceLimit } = Error;
    // Unlike an assignment, this does not throw where `Error` is frozen.
    Reflect.set(Error, "stackTraceLimit", frames);
    // The callee is a function, which is only compared with those on the call stack.
    (Error as Partial<typeof Error>).captureStackTrace?.(this, callee as () => void);
    Reflect.set(Error, "stackTraceLimit", stackTraceLimit);
  }

  /** The user's frames, down to where the runtime called them. */
  lines(): string[] {
    return withoutOurs(String(this.stack).replace(/^.*Tworail(Body|Run)[^]*/m, "")).filter(
      (line) => POSITION.test(line) && !BUILT_IN.test(line),
    );
  }
}
