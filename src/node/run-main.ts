import { setImmediate as nextTurn } from "node:timers/promises";
import { type Exit, Result, Task, type TaskLike } from "../index.js";
import { defectText, errorText, typeText } from "./failure-text.js";
import { flush } from "./flush.js";
import { exitProcess, onStopSignal } from "./signals.js";

const LONGEST_INTERVAL = 2 ** 31 - 1;

/**
 * Runs a task as the whole program, and exits the process when the task has ended and its output has been written.
 *
 * | The task | Exit code |
 * | --- | --- |
 * | ends Ok | 0, or `process.exitCode` if the program set it |
 * | ends with an Err | 1; the error is printed to stderr with no stack, a string as it is |
 * | has a defect, also in a cleanup after a signal | 1; the defect is printed to stderr with its stack |
 * | is cancelled because stdout cannot be written, as in `program \| head` | 1, after its cleanup |
 * | is cancelled by SIGINT or SIGTERM | 130 or 143, after its cleanup |
 *
 * A second signal exits at once. On a terminal or directly under npm, the same signal within 100 ms counts as the
 * first, because there one Ctrl-C can arrive twice. Node cannot exit during a file operation, so if one is still
 * pending after a signal, the process ends by that signal, which a shell also reports as 130 or 143.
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
export function runMain(task: TaskLike): void {
  if (!Task.is(task) && !Result.is(task)) {
    throw new TypeError(
      `runMain: expected a Task or a Result, got ${typeText(task)}. ` +
        "Write runMain(main()) for a Task.fn, and leave out .run().",
    );
  }
  void supervise(Task.from(task));
}

async function supervise(task: Task<unknown, unknown>): Promise<never> {
  const controller = new AbortController();
  const seen: { signalCode?: number; outputError?: NodeJS.ErrnoException; ended?: true } = {};

  onStopSignal((code) => {
    // After the end, the only wait is for a reader of the output, who may never read.
    if (seen.signalCode ?? seen.ended) exitProcess(code);
    seen.signalCode = code;
    controller.abort();
  });
  // With no listener, a failed write would end the process and skip the cleanup.
  process.stderr.on("error", () => undefined);
  process.stdout.on("error", (error: Error) => {
    seen.outputError ??= error;
    controller.abort();
  });

  // A task may wait for something that Node does not count as work, and signal listeners do not count either.
  const keepAlive = setInterval(() => undefined, LONGEST_INTERVAL);
  const exit = await task.start({ signal: controller.signal }).exit;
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
