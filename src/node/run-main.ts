import { setImmediate as nextTurn } from "node:timers/promises";
import { dump, type Exit, Result, Task, type TaskLike } from "../index.js";
import { defectText, errorText, typeText } from "./failure-text.js";
import { flush } from "./flush.js";
import { checkedDumpSignal, type RunMainOptions } from "./options.js";
import { onWriteFailure } from "./output.js";
import { exitProcess, onStopSignal } from "./signals.js";

const LONGEST_INTERVAL = 2 ** 31 - 1;
const SLOW_CLEANUP_SECONDS = 3;

/**
 * Runs a task as the whole program, and exits the process when the task has ended and its output has been written.
 *
 * | The task | Exit code |
 * | --- | --- |
 * | ends Ok | 0, or `process.exitCode` if the program set it |
 * | ends with an Err | 1; the error is printed to stderr (a string as it is), with a stack only for `Thrown`, `TimedOut` and `DbError` |
 * | has a defect, also in a cleanup after a signal | 1; the defect is printed to stderr with its stack |
 * | is cancelled because stdout cannot be written, as in `program \| head` | 1, after its cleanup |
 * | is cancelled by SIGINT or SIGTERM | 130 or 143, after its cleanup |
 *
 * A second signal exits at once. On a terminal or directly under npm, the same signal within 100 ms counts as the
 * first, because there one Ctrl-C can arrive twice. Node cannot exit during a file operation, so if one is still
 * pending after a signal, the process ends by that signal, which a shell also reports as 130 or 143.
 *
 * It prints the task's `dump` to stderr if cleanup is still going 3 s after a signal, at a second signal, and on the
 * signal `dumpOn`. An uncaught exception or an unhandled rejection ends the process as usual, and skips the cleanup.
 *
 * Call it once. It does not wait for work outside the task, such as an open server or an unfinished write to a file:
 * acquire those with `Task.use`.
 *
 * @example
 * ```ts
 * import { runMain } from "tworail/node";
 *
 * runMain(
 *   Task.gen(function* () {
 *     yield* Task.defer(() => console.log("closed")); // also after Ctrl-C
 *     yield* Task.sleep(10);
 *   }),
 * );
 * ```
 */
export function runMain(task: TaskLike, options?: RunMainOptions): void {
  if (!Task.is(task) && !Result.is(task)) {
    throw new TypeError(
      `runMain: expected a Task or a Result, got ${typeText(task)}. ` +
        "Write runMain(main()) for a Task.fn, and leave out .run().",
    );
  }
  void supervise(Task.from(task), checkedDumpSignal(options));
}

async function supervise(task: Task<unknown, unknown>, dumpOn: string | undefined): Promise<never> {
  const controller = new AbortController();
  const seen: { signalCode?: number; outputError?: NodeJS.ErrnoException; ended?: true } = {};
  // Node delivers a signal in a later turn, so the task has started by the time that this is called.
  const printDump = (occasion: string): void => {
    if (!seen.ended) process.stderr.write(`${occasion}:\n${dump(running)}\n`);
  };

  if (dumpOn) process.on(dumpOn, () => printDump(`On ${dumpOn}`));
  onStopSignal((code) => {
    if (seen.signalCode) printDump("Exiting on a second signal, with cleanup unfinished");
    // After the end, the only wait is for a reader of the output, who may never read.
    if (seen.signalCode ?? seen.ended) exitProcess(code);
    seen.signalCode = code;
    controller.abort();
    setTimeout(
      printDump,
      SLOW_CLEANUP_SECONDS * 1_000,
      `Still cleaning up ${SLOW_CLEANUP_SECONDS} s after the signal`,
    );
  });
  // With no listener, a failed write would end the process and skip the cleanup.
  process.stderr.on("error", () => undefined);
  onWriteFailure(process.stdout, (error) => {
    seen.outputError ??= error;
    controller.abort();
  });

  // A task may wait for something that Node does not count as work, and signal listeners do not count either.
  const keepAlive = setInterval(() => undefined, LONGEST_INTERVAL);
  const running = task.start({ signal: controller.signal });
  const exit = await running.exit;
  seen.ended = true;
  clearInterval(keepAlive);

  await flush(process.stdout);
  // Lets Node report a failed write or an unhandled rejection from the task's last step.
  await nextTurn();
  const failure = failureOf(exit, seen.signalCode === undefined ? seen.outputError : undefined);
  if (failure !== undefined) process.stderr.write(`${failure}\n`);
  await flush(process.stderr);
  exitProcess(failure === undefined ? (seen.signalCode ?? process.exitCode) : 1);
}

function failureOf(exit: Exit, outputError: NodeJS.ErrnoException | undefined): string | undefined {
  if (exit.kind === "err") return errorText(exit.error);
  if (exit.kind === "thrown") return defectText(exit.cause);
  // A reader that leaves after the work is done has cost nothing.
  if (!outputError || (exit.kind === "ok" && outputError.code === "EPIPE")) return undefined;
  return `Cannot write to standard output: ${outputError.message}`;
}
