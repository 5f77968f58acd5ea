import * as Effect from "effect/Effect";
import * as Queue from "effect/Queue";

const pause = Effect.promise(() => Promise.resolve());

const sender = Effect.fnUntraced(function* (queue, first, count) {
  for (let index = 0; index < count; index++) yield* Queue.offer(queue, first + index);
});

const receiver = Effect.fnUntraced(function* (queue, count, waits) {
  let sum = 0;
  for (let index = 0; index < count; index++) {
    sum += yield* Queue.take(queue);
    if (waits) yield* pause;
  }
  return sum;
});

/** Gives what each receiver has added up. */
export async function transfer({ pairs, capacity, waits }, first, count) {
  const all = Effect.flatMap(Queue.bounded(capacity), (queue) => {
    const senders = Array.from({ length: pairs }, () => sender(queue, first, count));
    const receivers = Array.from({ length: pairs }, () => receiver(queue, count, waits));
    return Effect.all([...senders, ...receivers], { concurrency: "unbounded" });
  });
  return (await Effect.runPromise(all)).slice(pairs);
}
