// Runs one long loop, and prints how far the live heap grew between its first tenth and its last turn.
import { ok, Semaphore, Task, TaskGroup } from "tworail";

const [name, size] = process.argv.slice(2);
const TURNS = Number(size);
const heap = [];
let turns = 0;

function turn() {
  turns++;
  if (turns === TURNS / 10 || turns === TURNS) {
    globalThis.gc();
    heap.push(process.memoryUsage().heapUsed);
  }
  return turns;
}

const step = Task.try(async () => turn());
const repeat = (task) =>
  Task.gen(function* () {
    while (turns < TURNS) yield* task;
  });
const loop = () => step.andThen((n) => (n < TURNS ? loop() : ok()));

function* items() {
  for (let item = 0; item < TURNS; item++) yield item;
}
async function* asyncItems() {
  yield* items();
}

async function inBatches(run) {
  while (turns < TURNS) await Promise.all(Array.from({ length: 100 }, run));
}

const loops = {
  forEach: () => Task.forEach(items(), () => step, { concurrency: 8 }).run(),
  forEachAsync: () =>
    Task.forEach(asyncItems(), () => Task.signal().and(Task.use(step, () => undefined)), {
      concurrency: 8,
    }).run(),
  forkAndJoin: () => repeat(step.fork().andThen((child) => child.join())).run(),
  andThen: () => loop().run(),
  lostRaces() {
    const lock = new Semaphore(1);
    const endless = lock.guard(Task.never()).start();
    return repeat(Task.race([endless.join(), lock.guard(ok()), step]).timeout(600_000)).run();
  },
  oneSignal() {
    const { signal } = new AbortController();
    // One run outlasts the rest, so the link to the signal is never dropped and made again.
    Task.never().start({ signal });
    return inBatches(() => step.run({ signal }));
  },
  oneGroup() {
    const group = new TaskGroup();
    return inBatches(() => group.run(step));
  },
  traverse: () => Task.traverse(items(), () => step, { concurrency: 8 }).run(),
};

await loops[name]();
console.log(JSON.stringify({ turns, growth: heap[1] - heap[0] }));
