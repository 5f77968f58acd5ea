const EXIT_CODES = { SIGINT: 130, SIGTERM: 143 };

/** Longer than a parent takes to forward a signal, and shorter than a person takes to press Ctrl-C again. */
const ECHO_MS = 100;

/**
 * Calls `listener` with the exit code of each SIGINT and SIGTERM, but not for echoes. A terminal signals a whole
 * process group, and a parent in that group, such as npm, forwards its own copy too.
 */
export function onStopSignal(listener: (exitCode: number) => void): void {
  for (const [signal, exitCode] of Object.entries(EXIT_CODES)) {
    let echoing = false;
    process.on(signal, () => {
      if (echoing) return;
      echoing = true;
      // If cleanup blocks the event loop, the echo is still unread when the timer fires. Node reads it before immediates.
      setTimeout(() => setImmediate(() => (echoing = false)), ECHO_MS);
      listener(exitCode);
    });
  }
}
