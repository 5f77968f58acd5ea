import { lists, type Place, withoutOurs } from "./place.js";

/** The getter of a `stack` that has been added to. */
interface Reader {
  (): unknown;
  tworailPlaces?: Place[];
}

/** Whether to add another place. Some give no line, but an error that many runs share must not grow for ever. */
export const hasRoom = (places: Place[]): boolean => places.length < 2 * Error.stackTraceLimit;

/** Has `add` put more places into an error's stack. */
export function addToStack(error: Error, add: (places: Place[]) => void): void {
  try {
    const property: { get?: Reader } | undefined = Object.getOwnPropertyDescriptor(error, "stack");
    const places = property?.get?.tworailPlaces ?? takeOverStack(error);
    if (places && hasRoom(places) && !Object.isFrozen(error)) add(places);
  } catch {
    // An error whose stack cannot be read or replaced passes untouched.
  }
}

/** Formatting costs more than capturing, so it waits until the stack is read. */
function takeOverStack(error: Error): Place[] | undefined {
  const { stack } = error;
  const { stackTraceLimit } = Error;
  if (typeof stack !== "string") return undefined;
  const places: Place[] = [];
  const get = (): string => format(stack, places, stackTraceLimit);
  Object.defineProperty(error, "stack", {
    get,
    set: (value: unknown) => Object.defineProperty(error, "stack", { value, writable: true }),
    configurable: true,
  });
  return (get.tworailPlaces = places);
}

function format(stack: string, places: Place[], room: number): string {
  // If the error was made before a run's first wait, that run's callers are in its stack, and go after the blocks.
  const [own = "", ...callersOfRuns] = stack.split(/\n.*TworailRun.*/);
  const body = own.slice(0, own.indexOf("TworailBody") + 1);
  let text = own;
  for (const place of places) {
    const callers = place.isRun ? (callersOfRuns.shift() ?? "") : "";
    // The innermost block, or a caller of `run()`, may have made the error, and so be in its stack already.
    const mayBeListed = place.isRun ?? place === places[0];
    // A frame with no name looks like any other in its file, so it is looked for only where it can be.
    const isListed = (line: string): boolean =>
      stack.includes(line) || lists(line.endsWith(")") ? stack : place.isRun ? callers : body, line);
    text += callers;
    for (const line of place.lines()) {
      if (!(mayBeListed && isListed(line)) && room-- > 0)
        text += `\n${place.isRun ? line : line.replace("at ", "at async ")}`;
    }
  }
  return withoutOurs(text + callersOfRuns.join("")).join("\n");
}
