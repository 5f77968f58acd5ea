// Ends runs that leave something waiting for ever, and prints how many of their values are still alive.
import { ok, Task } from "tworail";

const forever = new Promise(() => undefined);
const contexts = [];
const stuck = { [Symbol.asyncIterator]: () => ({ next: () => forever }) };

const losers = {
  promise: Task.from(forever),
  step: Task.try((context) => (contexts.push(context), forever)),
  callback: Task.ok().andThen(() => forever),
  tap: Task.ok().tap(() => forever),
  pull: Task.forEach(stuck, () => ok()),
};

const values = {};
for (const [name, loser] of Object.entries(losers)) {
  const winner = Task.try(async () => ({}));
  await Task.race([loser, winner])
    .map((value) => void (values[name] = new WeakRef(value)))
    .run();
}

// A WeakRef keeps its target until the end of the job that made it.
await new Promise((resume) => setTimeout(resume));
globalThis.gc();
const alive = Object.keys(values).filter((name) => values[name].deref());
console.log(
  JSON.stringify({ runs: Object.keys(values).length, alive, pending: [forever, ...contexts].length }),
);
