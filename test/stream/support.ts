import { type Emit, ok, Stream, Task, type TaskLike } from "tworail";
import { after, exitOf, mark, note, record } from "../task/support.ts";

export const range = (length: number) => Array.from({ length }, (_, index) => index);

/** Logs each item with the fake time, and then takes `ms` over it. */
export const consume =
  (ms = 0) =>
  (item: unknown) =>
    mark(String(item)).and(ms > 0 ? Task.sleep(ms) : ok());

export const arrayOf = <T, E>(stream: Stream<T, E>) => exitOf(stream.toArray());

/** Counts without end, and logs each pull and its closing. */
export function* counting(name = "") {
  try {
    for (let n = 0; ; n++) {
      record(`pull ${name}${n}`);
      yield n;
    }
  } finally {
    record(`closed${name}`);
  }
}

/** Emits each item after `ms`, then ends with `ending`. Cancelled, it takes 5 ms to clean up and logs that. */
export const ticking = <T>(ms: number, items: T[], ending: TaskLike = ok()) =>
  Stream.gen(function* (emit: Emit<T>) {
    yield* Task.defer((exit) => exit.kind === "cancelled" && Task.sleep(5).tap(note("producer stopped")));
    for (const item of items) yield* after(ms, emit(item));
    return ending;
  });

/** An async iterator that answers as it is told to. */
export const iteratorOf = <T>(methods: AsyncIterator<T>): AsyncIterable<T> => ({
  [Symbol.asyncIterator]: () => methods,
});
