import { Readable } from "node:stream";
import type { Program } from "./program.ts";
import type { Place, Witness } from "./witness.ts";

type OverItems = Extract<Program, { source: string }>;

/** Gives a program's members in the way that it asks for, and checks that the source is read and closed properly. */
export function sourceOf(program: OverItems, place: Place, witness: Witness, hasFreeSlot: () => boolean) {
  if (program.source === "array") return program.members;
  if (program.source === "node" || program.source === "web") return streamOf(program, witness);
  return iterableOf(program, place, witness, hasFreeSlot);
}

function iterableOf(
  { source, breaks, members }: OverItems,
  place: Place,
  witness: Witness,
  hasFreeSlot: () => boolean,
) {
  const state = { pulled: 0, pulling: false, open: false };
  const next = (): IteratorResult<Program> => {
    witness.check(hasFreeSlot(), "an item was pulled with no slot free");
    const value = members[state.pulled++];
    state.open = false;
    try {
      witness.point(place, "next", !value && breaks === "pulling" ? "throw" : "pass");
    } finally {
      state.open = !!value;
    }
    return value ? { value } : { done: true, value };
  };
  const close = () => {
    state.open = false;
    witness.point(
      { ...place, shielded: true },
      "return",
      breaks === "closing" && !state.pulling ? "throw" : "pass",
    );
    return { done: true as const, value: undefined };
  };
  const nextLater = () => {
    const step = next();
    state.pulling = true;
    return new Promise<typeof step>((resolve) => witness.after(1, () => resolve(step))).finally(
      () => (state.pulling = false),
    );
  };
  witness.finalChecks.push(() => witness.check(!state.open, "a source was left open"));
  return source === "iterator"
    ? { [Symbol.iterator]: () => ({ next, return: close }) }
    : { [Symbol.asyncIterator]: () => ({ next: nextLater, return: () => Promise.resolve(close()) }) };
}

/** A real stream that takes a millisecond for each item, so that a pull is mostly pending. */
function streamOf({ source, members }: OverItems, witness: Witness): AsyncIterable<Program> {
  const left = [...members];
  const state = { read: false, closes: 0 };
  const nextLater = () => {
    state.read = true;
    return new Promise<Program | undefined>((resolve) => witness.after(1, () => resolve(left.shift())));
  };
  witness.finalChecks.push(() =>
    witness.check(state.closes === 1 || (!state.read && !state.closes), "a stream was left open"),
  );

  if (source === "node") {
    const stream: Readable = new Readable({
      objectMode: true,
      highWaterMark: 0,
      read: () => void nextLater().then((member) => stream.push(member ?? null)),
    });
    return stream.on("close", () => state.closes++);
  }
  const stream = new ReadableStream<Program>(
    {
      async pull(controller) {
        const member = await nextLater();
        if (state.closes > 0) return;
        if (member) controller.enqueue(member);
        else {
          state.closes++;
          controller.close();
        }
      },
      cancel: () => {
        state.closes++;
      },
    },
    { highWaterMark: 0 },
  );
  witness.finalChecks.push(() => witness.check(!stream.locked, "a stream was left locked"));
  return stream;
}
