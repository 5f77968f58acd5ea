// A floor for two rows: the same techniques as tworail's, with no checks, no failure path and no cancellation.
import { load, next, toFailure } from "../speed/work.js";

class Ok {
  constructor(value) {
    this.ok = true;
    this.value = value;
  }
  [Symbol.iterator]() {
    return new Unwrapped(this.value);
  }
}

class Unwrapped {
  constructor(value) {
    this.done = true;
    this.value = value;
  }
  next() {
    return this;
  }
}

const generators = Object.getPrototypeOf(function* () {}).prototype;

function gen(body) {
  body.prototype = generators;
  return generators.next.call(body()).value;
}

/** With `earlier` it continues that Task. Without, `callback` gives a promise. */
class Task {
  constructor(earlier, callback, onThrow) {
    this.earlier = earlier;
    this.callback = callback;
    this.onThrow = onThrow;
  }
  andThen(callback) {
    return new Task(this, callback, undefined);
  }
}

const run = (task, first) =>
  new Promise((resolve, reject) => {
    let top;
    for (let node = task; node.earlier; node = node.earlier) top = { callback: node.callback, below: top };
    function proceed(value) {
      if (!top) return resolve(new Ok(value));
      const { callback } = top;
      top = top.below;
      callback(value).callback().then(proceed, reject);
    }
    proceed(first);
  });

const step = (n) => new Ok(next(n));
const fetchStep = (n) => new Task(undefined, () => load(n), toFailure);
const START = new Task(undefined, undefined, undefined);

export const operations = {
  "result-gen": (n) =>
    gen(function* () {
      const a = yield* step(n);
      const b = yield* step(a);
      const c = yield* step(b);
      const d = yield* step(c);
      const e = yield* step(d);
      return new Ok(e);
    }),
  "task-chain": (n) =>
    run(
      START.andThen(fetchStep).andThen(fetchStep).andThen(fetchStep).andThen(fetchStep).andThen(fetchStep),
      n,
    ),
};

export const read = ({ value }) => ({ value });
