import { readFileSync } from "node:fs";
import { isatty } from "node:tty";
import { Result } from "../index.js";

const EXIT_CODES = { SIGINT: 130, SIGTERM: 143 };

/** Longer than a parent takes to forward a signal, and shorter than a person takes to press Ctrl-C again. */
const ECHO_MS = 100;

/** Echoes come on a terminal, or from npm as the parent, which only Linux lets us see. */
const expectsEchoes = (): boolean =>
  [0, 1, 2].some(isatty) ||
  Result.try(() => readFileSync(`/proc/${process.ppid}/comm`, "utf8").startsWith("npm")).unwrapOr(false);

/**
 * Calls `listener` with the exit code of each SIGINT and SIGTERM, but not for echoes. A terminal signals a whole
 * process group, and a parent in that group, such as npm, forwards its own copy too.
 */
export function onStopSignal(listener: (exitCode: number) => void): void {
  const echoes = expectsEchoes();
  for (const [signal, exitCode] of Object.entries(EXIT_CODES)) {
    let echoing = false;
    process.on(signal, () => {
      if (echoing) return;
      echoing = echoes;
      // If cleanup blocks the event loop, the echo is still unread when the timer fires. Node reads it before immediates.
      setTimeout(() => setImmediate(() => (echoing = false)), ECHO_MS);
      listener(exitCode);
    });
  }
}

/**
 * `process.exit` waits for the threads that do file I/O, and a read from a pipe or a terminal may never return. With
 * one pending, the signals get their default action back, and the one that `code` stands for is raised again.
 */
export function exitProcess(code: number | string | null | undefined): never {
  if (process.getActiveResourcesInfo().some((name) => name.startsWith("FSReq"))) {
    // Added last, so that the program's own exit listeners run first.
    process.once("exit", () => {
      for (const [signal, exitCode] of Object.entries(EXIT_CODES)) {
        process.removeAllListeners(signal);
        if (exitCode === code) process.kill(process.pid, signal);
      }
    });
  }
  process.exit(code);
}
