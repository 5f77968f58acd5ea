import { open } from "node:fs/promises";
import { getSystemErrorMap, TextDecoder } from "node:util";
import { Stream, TaggedError, Task, err, ok } from "tworail";

export interface Line {
  number: number;
  text: string;
}

export const LONGEST_LINE = 100_000;

class Unreadable extends TaggedError("Unreadable") {}

const ONE_ARRAY = "expected one order on each line, got one JSON array. Convert it with jq -c '.[]' FILE";

/** The file stays open until the caller's block ends. */
export const openLines = Task.resource(function* (path: string) {
  const unreadable = (reason: string) => new Unreadable({ message: `Cannot read ${path}: ${reason}` });
  const failed = (cause: unknown) => unreadable(reasonOf(cause as NodeJS.ErrnoException));

  const file = yield* Task.use(Task.try(() => open(path), failed));
  const lines = splitLines(decode(file.createReadStream()));
  const firstTwo = yield* Task.try(() => Promise.all([lines.next(), lines.next()]), failed);
  const head = firstTwo.flatMap((step) => (step.done ? [] : [step.value]));
  if (isOneArray(head)) return err(unreadable(ONE_ARRAY));
  return ok(Stream.from([head, lines]).flatMap((part) => Stream.try(() => part, failed)));
});

const reasonOf = ({ code, errno = 0, message }: NodeJS.ErrnoException) =>
  code === "EISDIR" ? "expected a file, got a directory" : (getSystemErrorMap().get(errno)?.[1] ?? message);

/** An array that closes on the first of several lines is only one bad line. */
const isOneArray = ([first, second]: Line[]) =>
  !!first && /^\s*\[\s*([{\]]|$)/.test(first.text) && !(second && first.text.trimEnd().endsWith("]"));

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

/** The lines that are not blank. An overlong one loses its middle, but stays overlong. */
export async function* splitLines(pieces: AsyncIterable<string>): AsyncGenerator<Line> {
  const counts = (text: string) => text.length > LONGEST_LINE || text.trim() !== "";
  let number = 1;
  let unfinished = "";
  for await (const piece of pieces) {
    // A final CR waits, because its LF may be in the next piece.
    const texts = (unfinished + piece).split(/\r?\n|\r(?!$)/);
    unfinished = texts.pop() ?? "";
    if (unfinished.length > LONGEST_LINE + 1)
      unfinished = unfinished.slice(0, LONGEST_LINE) + unfinished.slice(-2);
    for (const text of texts) {
      if (counts(text)) yield { number, text };
      number++;
    }
  }
  if (counts(unfinished)) yield { number, text: unfinished };
}
