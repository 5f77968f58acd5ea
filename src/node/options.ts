import { constants } from "node:os";
import { typeText } from "./failure-text.js";

/** The options of `runMain`. */
export interface RunMainOptions {
  /** A signal, such as `"SIGUSR2"`, on which to print where the task is waiting. The program goes on. */
  readonly dumpOn?: `SIG${string}` | undefined;
}

/** The first two stop the program, and no program can hear the others. */
const TAKEN = ["SIGINT", "SIGTERM", "SIGKILL", "SIGSTOP"];

/** Windows lacks these, and a program that names one must still start there. */
const FOR_USERS = ["SIGUSR1", "SIGUSR2"];

const refuse = (expected: string, got: unknown): never => {
  throw new TypeError(
    `runMain: expected ${expected}, got ${typeText(got)}. Write runMain(task, { dumpOn: "SIGUSR2" }).`,
  );
};

export function checkedDumpSignal(options: unknown = {}): string | undefined {
  if (typeof options !== "object" || !options) return refuse("an object of options", options);
  const { dumpOn } = options as { dumpOn?: unknown };
  const usable = [...Object.keys(constants.signals), ...FOR_USERS].filter((name) => !TAKEN.includes(name));
  if (dumpOn === undefined || (typeof dumpOn === "string" && usable.includes(dumpOn))) return dumpOn;
  return refuse("dumpOn to be a signal that does not stop the program", dumpOn);
}
