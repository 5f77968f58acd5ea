// Suspends a block on a step, and prints whether the run still holds the step's Task.
import { Task } from "tworail";

const gate = new Promise(() => undefined);
let step;

function wait() {
  const task = Task.try(() => gate);
  step = new WeakRef(task);
  return task;
}

const running = Task.gen(function* () {
  yield* wait();
}).start();

// A WeakRef keeps its target until the end of the job that made it.
await new Promise((resume) => setTimeout(resume));
globalThis.gc();
const held = step.deref() !== undefined;
console.log(JSON.stringify({ held, exit: (await running.cancel()).kind }));
