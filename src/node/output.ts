import type { Writable } from "node:stream";

type Done = (error?: Error | null) => void;
type Write = (this: Writable, ...args: [...data: unknown[], done: Done]) => void;

/**
 * Calls `listener` when a write fails, or the stream has an error that nobody else hears. Other errors are the
 * program's to handle: a failed `pipeline(source, stream)` makes the stream emit that of the source, and only the
 * methods that do the writing can tell the two apart.
 */
export function onWriteFailure(stream: Writable, listener: (error: Error) => void): void {
  const failures = new WeakSet<Error>();
  // Both take their data first and a callback last.
  const methods = stream as unknown as Record<"_write" | "_writev", Write | null>;
  for (const name of ["_write", "_writev"] as const) {
    const write = methods[name];
    if (!write) continue;
    methods[name] = function (...args) {
      const done = args.pop() as Done;
      write.call(this, ...args, (error?: Error | null) => {
        if (error) failures.add(error);
        done(error);
      });
    };
  }
  // First in line, so that the count includes listeners that remove themselves.
  stream.prependListener("error", (error) => {
    if (failures.has(error) || stream.listenerCount("error") === 1) listener(error);
  });
}
