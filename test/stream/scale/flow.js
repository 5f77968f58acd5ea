// Passes a number of items through a named pipeline. It prints their count, and how much the heap grew on the way.
import { Channel, ok, Stream, Task } from "tworail";

const [name, length] = [process.argv[2], Number(process.argv[3])];

function* endless() {
  for (let n = 0; ; n++) yield n;
}
async function* endlessAsync() {
  yield* endless();
}
const emitted = Stream.gen(function* (emit) {
  for (const n of endless()) yield* emit(n);
});
const load = (n) => Task.try(() => Promise.resolve(n));

const PIPELINES = {
  stages: () =>
    Stream.from(endlessAsync)
      .traverse(load, { concurrency: 16, window: 64 })
      .batch({ size: 100, ms: 1_000 })
      .flatMap((batch) => batch),
  merge: () =>
    Stream.merge([emitted, Stream.from(endless)]).traverse(load, { concurrency: 4, ordered: false }),
  channel: () =>
    Stream.gen(function* (emit) {
      const queue = new Channel(64);
      yield* Task.forEach(endless(), (n) => queue.send(n)).fork();
      yield* Stream.from(queue).forEach(emit);
    }),
  innerStreams: () => Stream.from(endless).flatMap(() => emitted.take(10)),
  runs: () =>
    Stream.gen(function* (emit) {
      for (;;) yield* Stream.from([1, 2, 3, 4, 5]).forEach(emit);
    }),
  hoarding: () => Stream.from(endless).map(Array.prototype.push.bind([])),
};

const heap = [];
let count = 0;
function see() {
  // The first reading comes after the code has warmed up.
  if (++count === length / 5 || count === length) {
    globalThis.gc();
    heap.push(process.memoryUsage().heapUsed);
  }
  return ok();
}

(await PIPELINES[name]().take(length).forEach(see).run()).unwrap();
console.log(JSON.stringify({ count, growth: heap[1] - heap[0] }));
