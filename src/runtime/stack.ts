import { BUILT_IN, Place } from "./place.js";

/** What a run adds to an error's stack: first the blocks that wait, then the callers of `run()`. */
export interface Addition {
  readonly from: "blocks" | "run";
  readonly places: Place[];
  /** Whether one of the blocks may have made the error, and so be in its stack already. */
  readonly mayHaveMadeIt?: boolean;
}

const ADDITIONS = /* @__PURE__ */ Symbol("additions");

/** Adds lines to an error's stack. Formatting costs more than capturing, so it waits until the stack is read. */
export function addToStack(error: Error, addition: Addition): void {
  const limit = Error.stackTraceLimit;
  const property: { get?: { (): unknown; [ADDITIONS]?: Addition[] } } | undefined =
    Object.getOwnPropertyDescriptor(error, "stack");
  const earlier = property?.get?.[ADDITIONS];
  // An error that is shared between runs must not grow for ever.
  if (earlier && earlier.length < 2 * limit && !Object.isFrozen(error)) earlier.push(addition);
  if (earlier) return;
  const { stack, message } = error;
  if (typeof stack !== "string") return;
  const additions = [addition];
  Object.defineProperty(error, "stack", {
    get: Object.assign(() => format(stack, message, additions, limit), { [ADDITIONS]: additions }),
    set: (value: unknown) => Reflect.defineProperty(error, "stack", { value, writable: true }),
    configurable: true,
  });
}

function format(stack: string, message: string, additions: Addition[], room: number): string {
  // A message may quote another stack, which is left as it is.
  const title = stack.slice(0, stack.includes(message) ? stack.indexOf(message) + message.length : 0);
  // If the error was made before the run's first wait, the callers of `run()` follow the frame that began the run.
  const [own = [], ...callersOfRuns] = stack
    .slice(title.length)
    .split(/(?=\n.*TworailRun)/)
    .map((part) => part.split("\n"));
  let lines = own;
  for (const addition of additions) {
    let added = addition.places.flatMap((place) => withoutOurs(place.lines()));
    if (addition.from === "run") {
      const callers = callersOfRuns.shift()?.slice(1) ?? [];
      lines = lines.concat(callers);
      // Frames with no name cannot be told from others in their file.
      added = without(added, callers.concat(own.filter((line) => /\w \(/.test(line))));
    } else {
      const body = own.findIndex((line) => line.includes("TworailBody"));
      if (addition.mayHaveMadeIt && addition === additions[0] && body > 0)
        added = without(added, own.slice(0, body));
      added = added.map((line) => line.replace("at ", "at async "));
    }
    lines = lines.concat(added.slice(0, room));
    room = Math.max(room - added.length, 0);
  }
  return title + withoutOurs(lines.concat(callersOfRuns.flatMap((part) => part.slice(1)))).join("\n");
}

/** Leaves out the first line for each call that is listed, wherever in its function that call then stood. */
function without(lines: string[], listed: string[]): string[] {
  const callOf = (line: string): string => line.replace(/async |:\d+:\d+\)?$/g, "");
  const calls = new Set(listed.map(callOf));
  return lines.filter((line) => !calls.delete(callOf(line)));
}

/** The folder of our two builds. A bundle has none, and there our frames cannot be told from the user's. */
let folder: string | undefined;

function withoutOurs(lines: string[]): string[] {
  if (folder === undefined) {
    const here = new Place();
    here.locate(undefined);
    folder =
      /[^\s(:]+dist.(?=(esm|cjs).runtime.place\.js)/.exec(String(here.stack))?.[0].replace(/^\/+/, "") ?? "";
  }
  const isOurs = (line = ""): boolean => !!folder && /^(esm|cjs)\W/.test(line.split(folder)[1] ?? "");
  return lines.filter((line, index) => !isOurs(line) && !(BUILT_IN.test(line) && isOurs(lines[index + 1])));
}
