// Builds one shape a million deep or wide around a core that succeeds, fails or is cancelled, and prints the exits.
import { err, ok, Semaphore, Task } from "tworail";

const SIZE = 1_000_000;

function nest(task, wrap) {
  for (let level = 0; level < SIZE; level++) task = wrap(task);
  return task;
}

const increment = (n) => ok(n + 1);
const first = ([n]) => n + 1;
const descend = Task.fn(function* (core, left) {
  return left === 0 ? core : ok((yield* descend(core, left - 1)) + 1);
});

const shapes = {
  chain: (core) => nest(core, (task) => task.andThen(increment)),
  recursion: (core) => descend(core, SIZE),
  groups: (core) => nest(core, (task) => Task.all([task]).map(first)),
  // Each level hands all that is below it to the one above. In quadratic time this would not end.
  handOvers(core) {
    const held = Task.defer(() => undefined);
    const wraps = [(task) => task.retry({ times: 0 }), (task) => task.timeout(Infinity)];
    let level = 0;
    return nest(core, (task) => wraps[level++ % 2](held.and(task).andThen(increment)));
  },
  waiters(core) {
    const lock = new Semaphore(1);
    const waiters = Array(SIZE).fill(lock.guard(ok()));
    return Task.all([lock.guard(core), ...waiters]).map((values) => values.length - 1);
  },
};

const build = shapes[process.argv[2]];
const soon = Task.yieldNow();
const crash = () => {
  throw "bug";
};
const exits = {
  ok: await build(soon.and(ok(0))).start().exit,
  err: await build(soon.and(err("bad"))).start().exit,
  thrown: await build(soon.map(crash)).start().exit,
  cancelled: await build(Task.never()).start().cancel("stop"),
};
console.log(JSON.stringify(exits));
