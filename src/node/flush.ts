/** The part of a Node stream that `flush` needs. */
interface Output {
  readonly writableLength: number;
  readonly writableCorked: number;
  readonly writableEnded: boolean;
  uncork(): void;
  write(text: string, done: () => void): unknown;
  once(event: "finish" | "error", listener: () => void): unknown;
}

/** Resolves when all that was written so far has left the process, or cannot. `process.exit` would drop it. */
export function flush(stream: Output): Promise<void> {
  return new Promise((resolve) => {
    while (stream.writableCorked > 0) stream.uncork();
    stream.once("error", () => resolve());
    if (stream.writableLength === 0) resolve();
    else if (stream.writableEnded) stream.once("finish", () => resolve());
    else stream.write("", () => resolve());
  });
}
