import { err, ok, Result, TaggedError, Task, Validation } from "tworail";
import {
  closureStep,
  CONCURRENCY,
  forEachShape,
  isBad,
  isUnlucky,
  load,
  loadOffline,
  loadUnlessAborted,
  next,
  TIME_LIMIT,
  toFailure,
} from "../speed/work.js";

const step = (n) => (isBad(n) ? err(n) : ok(next(n)));
const refuse = (n) => (isBad(n) ? ok(n) : err(n));
const closure = closureStep(ok, err);
const gamble = (n) => (isUnlucky(n) ? err(n) : ok(next(n)));
const attempt = (start) => Task.try(start, toFailure);
const fetchStep = (n) => Task.try(() => load(n), toFailure);
const ownSignalStep = (n) => Task.try(({ signal }) => loadUnlessAborted(n, signal), toFailure);
const sharedSignalStep = (n, signal) => Task.try(() => loadUnlessAborted(n, signal), toFailure);

class NotFound extends TaggedError("NotFound") {}

const fetchFive = Task.fn(function* (n) {
  const a = yield* fetchStep(n);
  const b = yield* fetchStep(a);
  const c = yield* fetchStep(b);
  const d = yield* fetchStep(c);
  const e = yield* fetchStep(d);
  return ok(e);
});

const fetchRefused = Task.fn(function* (n) {
  const a = yield* fetchStep(n);
  const b = yield* fetchStep(a);
  const c = yield* refuse(b);
  const d = yield* fetchStep(c);
  const e = yield* fetchStep(d);
  return ok(e);
});

const withOwnSignals = Task.fn(function* (n) {
  const a = yield* ownSignalStep(n);
  const b = yield* ownSignalStep(a);
  const c = yield* ownSignalStep(b);
  const d = yield* ownSignalStep(c);
  const e = yield* ownSignalStep(d);
  return ok(e);
});

const withSharedSignal = Task.fn(function* (n) {
  const signal = yield* Task.signal();
  const a = yield* sharedSignalStep(n, signal);
  const b = yield* sharedSignalStep(a, signal);
  const c = yield* sharedSignalStep(b, signal);
  const d = yield* sharedSignalStep(c, signal);
  const e = yield* sharedSignalStep(d, signal);
  return ok(e);
});

const waitFor = Task.fn(function* (gate) {
  return step(yield* attempt(() => gate));
});

export const operations = {
  "result-chain": (n) => ok(n).map(next).andThen(step).map(next).andThen(step).map(next).andThen(step),
  "result-gen": (n) =>
    Result.gen(function* () {
      const a = yield* step(n);
      const b = yield* step(a);
      const c = yield* step(b);
      const d = yield* step(c);
      const e = yield* step(d);
      return ok(e);
    }),
  "result-fn": Result.fn(function* (n) {
    const a = yield* step(n);
    const b = yield* step(a);
    const c = yield* step(b);
    const d = yield* step(c);
    const e = yield* step(d);
    return ok(e);
  }),
  "task-gen": (n) =>
    Task.gen(function* () {
      const a = yield* fetchStep(n);
      const b = yield* fetchStep(a);
      const c = yield* fetchStep(b);
      const d = yield* fetchStep(c);
      const e = yield* fetchStep(d);
      return ok(e);
    }).run(),
  "task-fn": (n) => fetchFive(n).run(),
  "task-chain": (n) =>
    Task.ok(n)
      .andThen(fetchStep)
      .andThen(fetchStep)
      .andThen(fetchStep)
      .andThen(fetchStep)
      .andThen(fetchStep)
      .run(),
  traverse: (items) => Task.traverse(items, fetchStep, { concurrency: CONCURRENCY }).run(),
  timeout: (n) => fetchStep(n).timeout(TIME_LIMIT).run(),

  "result-chain-closure": (n) =>
    ok(n).map(next).andThen(closure).map(next).andThen(closure).map(next).andThen(closure),
  "result-chain-err": (n) => ok(n).map(next).andThen(refuse).map(next).andThen(step).map(next).andThen(step),
  "result-fn-err": Result.fn(function* (n) {
    const a = yield* step(n);
    const b = yield* step(a);
    const c = yield* refuse(b);
    const d = yield* step(c);
    const e = yield* step(d);
    return ok(e);
  }),
  "task-chain-err": (n) =>
    Task.ok(n)
      .andThen(fetchStep)
      .andThen(fetchStep)
      .andThen(refuse)
      .andThen(fetchStep)
      .andThen(fetchStep)
      .run(),
  "task-fn-err": (n) => fetchRefused(n).run(),
  "task-rejected": () => attempt(loadOffline).run(),

  validate: (form) =>
    Validation.all({
      a: step(form.a),
      b: step(form.b),
      c: step(form.c),
      d: step(form.d),
      e: step(form.e),
      f: step(form.f),
      g: step(form.g),
      h: step(form.h),
      i: step(form.i),
      j: step(form.j),
    }),
  "validate-tuple": (form) =>
    Validation.all([
      step(form.a),
      step(form.b),
      step(form.c),
      step(form.d),
      step(form.e),
      step(form.f),
      step(form.g),
      step(form.h),
      step(form.i),
      step(form.j),
    ]),
  "tagged-error": (id) => new NotFound({ id }),
  "signal-own": (n) => withOwnSignals(n).run(),
  "signal-shared": (n) => withSharedSignal(n).run(),

  "mixed-chain": forEachShape(
    ({ wrap, unwrap }) =>
      (n) =>
        ok(n).map(wrap).andThen(ok).map(unwrap).andThen(gamble).map(wrap).mapErr(wrap),
  ),
  "mixed-fn": forEachShape(({ wrap, unwrap }) =>
    Result.fn(function* (n) {
      const a = yield* ok(wrap(n));
      const b = yield* gamble(unwrap(a)).mapErr(wrap);
      return ok(yield* ok(b).map(wrap));
    }),
  ),
  "mixed-task": forEachShape(({ wrap, unwrap }) => {
    const block = Task.fn(function* (n) {
      const a = yield* attempt(() => Promise.resolve(wrap(n)));
      const b = yield* gamble(unwrap(a)).mapErr(wrap);
      return ok(yield* attempt(() => Promise.resolve(b)).map(wrap));
    });
    return (n) => block(n).run();
  }),

  "suspended-chain": (gate) =>
    attempt(() => gate)
      .andThen(step)
      .start(),
  "suspended-fn": (gate) => waitFor(gate).start(),

  "scale-result": (items, work) => Result.traverse(items, (n) => ok(work(n))),
  "scale-validation": (items, work) => Validation.traverse(items, (n) => err(work(n))),
  "scale-traverse": (items, work) =>
    Task.traverse(items, (n) => attempt(() => Promise.resolve(work(n))), { concurrency: CONCURRENCY }).run(),
  "scale-wide": (items, work) => Task.traverse(items, (n) => attempt(() => Promise.resolve(work(n)))).run(),
  "scale-deep": (items, work) => {
    const link = (n) => attempt(() => Promise.resolve(work(n)));
    return items.reduce((task) => task.andThen(link), Task.ok(0)).run();
  },
};

export const join = (running) => running.join().run();

export function read(result) {
  if (result.ok) return { value: result.value };
  return { error: result.error._tag === "Invalid" ? Validation.errors(result.error) : result.error };
}
