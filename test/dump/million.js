// Prints the dump of a million fibers or levels, for the scale test.
import { dump, Task } from "tworail";

const SIZE = 1_000_000;
const pending = Task.try(() => new Promise(() => undefined));
const around = Task.fn(function* around(task) {
  yield* task;
});

function nest(wrap) {
  let task = pending;
  for (let depth = 0; depth < SIZE; depth++) task = wrap(task);
  return task;
}

const SHAPES = {
  members: () => Task.traverse(Array.from({ length: SIZE }), () => around(pending)),
  blocks: () => nest(around),
  groups: () => nest((task) => Task.all([task])),
  forks: () => nest((task) => task.fork().and(pending)),
};

console.log(dump(SHAPES[process.argv[2]]().start()));
