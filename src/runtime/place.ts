import type { Locator } from "../core/unwrapping.js";

/** A body and two generators that it delegates to: V8 lists a `next` below each. */
const BODY_FRAMES = 5;

/** A frame of the engine's own, such as a generator's `next`. */
export const BUILT_IN = /\((<anonymous>|native.*)\)$/;

/** Some frames of a call stack. Capturing them is cheap, and they are turned into text only when they are read. */
export class Place implements Locator {
  declare readonly stack?: string;

  locate(callee: unknown, frames = BODY_FRAMES): void {
    const { stackTraceLimit } = Error;
    // Unlike an assignment, this does not throw where `Error` is frozen.
    Reflect.set(Error, "stackTraceLimit", frames);
    (Error as Partial<typeof Error>).captureStackTrace?.(this, callee as () => void);
    Reflect.set(Error, "stackTraceLimit", stackTraceLimit);
  }

  /** The user's frames, down to where the runtime called them. */
  lines(): string[] {
    const lines =
      String(this.stack)
        .split(/\n.*Tworail(?:Body|Run)/)[0]
        ?.split("\n") ?? [];
    return lines.filter((line) => /:\d+:\d/.test(line) && !BUILT_IN.test(line));
  }
}
