// `yield* await` is used because `Result.await` adds an async generator to each step, which is slower.
import { Result, TaggedError } from "better-result";
import pMap from "p-map";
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
  toFailure,
} from "../speed/work.js";

const { ok, err } = Result;
const step = (n) => (isBad(n) ? err(n) : ok(next(n)));
const refuse = (n) => (isBad(n) ? ok(n) : err(n));
const closure = closureStep(ok, err);
const gamble = (n) => (isUnlucky(n) ? err(n) : ok(next(n)));
const attempt = (start) => Result.tryPromise({ try: start, catch: toFailure });
const fetchStep = (n) => Result.tryPromise({ try: () => load(n), catch: toFailure });
const sharedSignalStep = (n, config) =>
  Result.tryPromise({ try: ({ signal }) => loadUnlessAborted(n, signal), catch: toFailure }, config);
const thenFetch = Result.andThenAsync(fetchStep);
const thenStep = Result.andThen(step);
const thenRefuse = Result.andThen(refuse);
const toRecord = ([a, b, c, d, e, f, g, h, i, j]) => ({ a, b, c, d, e, f, g, h, i, j });

class NotFound extends TaggedError("NotFound") {}

function* five(n) {
  const a = yield* step(n);
  const b = yield* step(a);
  const c = yield* step(b);
  const d = yield* step(c);
  const e = yield* step(d);
  return ok(e);
}

function* refused(n) {
  const a = yield* step(n);
  const b = yield* step(a);
  const c = yield* refuse(b);
  const d = yield* step(c);
  const e = yield* step(d);
  return ok(e);
}

async function* fetchFive(n) {
  const a = yield* await fetchStep(n);
  const b = yield* await fetchStep(a);
  const c = yield* await fetchStep(b);
  const d = yield* await fetchStep(c);
  const e = yield* await fetchStep(d);
  return ok(e);
}

async function* fetchRefused(n) {
  const a = yield* await fetchStep(n);
  const b = yield* await fetchStep(a);
  const c = yield* refuse(b);
  const d = yield* await fetchStep(c);
  const e = yield* await fetchStep(d);
  return ok(e);
}

async function* waitFor(gate) {
  return step(yield* await attempt(() => gate));
}

async function* withSharedSignal(n) {
  const config = { signal: new AbortController().signal };
  const a = yield* await sharedSignalStep(n, config);
  const b = yield* await sharedSignalStep(a, config);
  const c = yield* await sharedSignalStep(b, config);
  const d = yield* await sharedSignalStep(c, config);
  const e = yield* await sharedSignalStep(d, config);
  return ok(e);
}

const sortFields = (form) =>
  Result.partition([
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
  ]);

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
  "result-fn": (n) => Result.gen(() => five(n)),
  "task-gen": (n) =>
    Result.gen(async function* () {
      const a = yield* await fetchStep(n);
      const b = yield* await fetchStep(a);
      const c = yield* await fetchStep(b);
      const d = yield* await fetchStep(c);
      const e = yield* await fetchStep(d);
      return ok(e);
    }),
  "task-fn": (n) => Result.gen(() => fetchFive(n)),
  "task-chain": (n) =>
    ok(n).andThenAsync(fetchStep).then(thenFetch).then(thenFetch).then(thenFetch).then(thenFetch),
  traverse: (items) => pMap(items, fetchStep, { concurrency: CONCURRENCY }).then(Result.all),

  "result-chain-closure": (n) =>
    ok(n).map(next).andThen(closure).map(next).andThen(closure).map(next).andThen(closure),
  "result-chain-err": (n) => ok(n).map(next).andThen(refuse).map(next).andThen(step).map(next).andThen(step),
  "result-fn-err": (n) => Result.gen(() => refused(n)),
  "task-chain-err": (n) =>
    ok(n).andThenAsync(fetchStep).then(thenFetch).then(thenRefuse).then(thenFetch).then(thenFetch),
  "task-fn-err": (n) => Result.gen(() => fetchRefused(n)),
  "task-rejected": () => attempt(loadOffline),

  validate: (form) => {
    const [values, errors] = sortFields(form);
    return errors.length > 0 ? err(errors) : ok(toRecord(values));
  },
  "validate-tuple": (form) => {
    const [values, errors] = sortFields(form);
    return errors.length > 0 ? err(errors) : ok(values);
  },
  "tagged-error": (id) => new NotFound({ id }),
  "signal-shared": (n) => Result.gen(() => withSharedSignal(n)),

  "mixed-chain": forEachShape(
    ({ wrap, unwrap }) =>
      (n) =>
        ok(n).map(wrap).andThen(ok).map(unwrap).andThen(gamble).map(wrap).mapError(wrap),
  ),
  "mixed-fn": forEachShape(({ wrap, unwrap }) => {
    function* body(n) {
      const a = yield* ok(wrap(n));
      const b = yield* gamble(unwrap(a)).mapError(wrap);
      return ok(yield* ok(b).map(wrap));
    }
    return (n) => Result.gen(() => body(n));
  }),
  "mixed-task": forEachShape(({ wrap, unwrap }) => {
    async function* body(n) {
      const a = yield* await attempt(() => Promise.resolve(wrap(n)));
      const b = yield* gamble(unwrap(a)).mapError(wrap);
      return ok(yield* (await attempt(() => Promise.resolve(b))).map(wrap));
    }
    return (n) => Result.gen(() => body(n));
  }),

  "suspended-chain": (gate) => attempt(() => gate).then(thenStep),
  "suspended-fn": (gate) => Result.gen(() => waitFor(gate)),
};

export const read = (result) => (result.isOk() ? { value: result.value } : { error: result.error });
