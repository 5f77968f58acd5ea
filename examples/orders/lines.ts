import { open } from "node:fs/promises";
import { getSystemErrorMap, TextDecoder } from "node:util";
import { TaggedError, Task } from "tworail";

export interface Line {
  number: number;
  text: string;
}

export const LONGEST_LINE = 100_000;

class Unreadable extends TaggedError("Unreadable") {}

/** A plain function and not a block, so that the file stays open until the caller's block ends. */
export function openLines(path: string) {
  const unreadable = (reason: string) => new Unreadable({ message: `Cannot read ${path}: ${reason}` });
  const failed = (cause: unknown) =>
    unreadable(getSystemErrorMap().get((cause as NodeJS.ErrnoException).errno ?? 0)?.[1] ?? String(cause));

  return Task.use(Task.try(() => open(path), failed))
    .check((file) =>
      Task.try(() => file.stat(), failed).filter(
        (stats) => !stats.isDirectory(),
        () => unreadable("expected a file, got a directory"),
      ),
    )
    .map((file) => splitLines(decode(file.createReadStream())));
}

/** UTF-8, or UTF-16 where a byte-order mark says so. Invalid bytes become U+FFFD. */
export async function* decode(chunks: AsyncIterable<Buffer>): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  let unread = Buffer.alloc(0);
  for await (const chunk of chunks) {
    unread = Buffer.concat([unread, chunk]);
    if (!decoder && unread.length < 2) continue;
    decoder ??= new TextDecoder({ fffe: "utf-16le", feff: "utf-16be" }[unread.toString("hex", 0, 2)]);
    yield decoder.decode(unread, { stream: true });
    unread = Buffer.alloc(0);
  }
  yield (decoder ?? new TextDecoder()).decode(unread);
}

/** The lines that are not blank. Of an overlong one, only enough is kept to tell that it is. */
export async function* splitLines(pieces: AsyncIterable<string>): AsyncGenerator<Line> {
  const counts = (text: string) => text.length > LONGEST_LINE || text.trim() !== "";
  let number = 1;
  let unfinished = "";
  for await (const piece of pieces) {
    // A final CR waits, because its LF may be in the next piece.
    const texts = (unfinished + piece).split(/\r?\n|\r(?!$)/);
    unfinished = (texts.pop() ?? "").slice(-LONGEST_LINE - 2);
    for (const text of texts) {
      if (counts(text)) yield { number, text };
      number++;
    }
  }
  if (counts(unfinished)) yield { number, text: unfinished };
}

export async function* inBatches<T>(items: AsyncIterable<T>, size: number): AsyncGenerator<T[]> {
  const batch: T[] = [];
  for await (const item of items) if (batch.push(item) === size) yield batch.splice(0);
  if (batch.length > 0) yield batch;
}
