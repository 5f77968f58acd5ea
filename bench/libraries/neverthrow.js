// `yield* await` is used because `yield*` on a ResultAsync goes through a slower, down-levelled async generator.
import { err, ok, Result, ResultAsync, safeTry } from "neverthrow";
import pMap from "p-map";
import {
  closureStep,
  CONCURRENCY,
  forEachShape,
  isBad,
  isUnlucky,
  load,
  loadOffline,
  next,
  toFailure,
} from "../speed/work.js";

const step = (n) => (isBad(n) ? err(n) : ok(next(n)));
const refuse = (n) => (isBad(n) ? ok(n) : err(n));
const closure = closureStep(ok, err);
const gamble = (n) => (isUnlucky(n) ? err(n) : ok(next(n)));
const attempt = (promise) => ResultAsync.fromPromise(promise, toFailure);
const fetchStep = (n) => ResultAsync.fromPromise(load(n), toFailure);
const toRecord = ([a, b, c, d, e, f, g, h, i, j]) => ({ a, b, c, d, e, f, g, h, i, j });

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
  return step(yield* await attempt(gate));
}

const validateTuple = (form) =>
  Result.combineWithAllErrors([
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
    safeTry(function* () {
      const a = yield* step(n);
      const b = yield* step(a);
      const c = yield* step(b);
      const d = yield* step(c);
      const e = yield* step(d);
      return ok(e);
    }),
  "result-fn": (n) => safeTry(() => five(n)),
  "task-gen": (n) =>
    safeTry(async function* () {
      const a = yield* await fetchStep(n);
      const b = yield* await fetchStep(a);
      const c = yield* await fetchStep(b);
      const d = yield* await fetchStep(c);
      const e = yield* await fetchStep(d);
      return ok(e);
    }),
  "task-fn": (n) => safeTry(() => fetchFive(n)),
  "task-chain": (n) =>
    ok(n).asyncAndThen(fetchStep).andThen(fetchStep).andThen(fetchStep).andThen(fetchStep).andThen(fetchStep),
  traverse: (items) => pMap(items, fetchStep, { concurrency: CONCURRENCY }).then(Result.combine),

  "result-chain-closure": (n) =>
    ok(n).map(next).andThen(closure).map(next).andThen(closure).map(next).andThen(closure),
  "result-chain-err": (n) => ok(n).map(next).andThen(refuse).map(next).andThen(step).map(next).andThen(step),
  "result-fn-err": (n) => safeTry(() => refused(n)),
  "task-chain-err": (n) =>
    ok(n).asyncAndThen(fetchStep).andThen(fetchStep).andThen(refuse).andThen(fetchStep).andThen(fetchStep),
  "task-fn-err": (n) => safeTry(() => fetchRefused(n)),
  "task-rejected": () => attempt(loadOffline()),

  validate: (form) => validateTuple(form).map(toRecord),
  "validate-tuple": validateTuple,

  "mixed-chain": forEachShape(
    ({ wrap, unwrap }) =>
      (n) =>
        ok(n).map(wrap).andThen(ok).map(unwrap).andThen(gamble).map(wrap).mapErr(wrap),
  ),
  "mixed-fn": forEachShape(({ wrap, unwrap }) => {
    function* body(n) {
      const a = yield* ok(wrap(n));
      const b = yield* gamble(unwrap(a)).mapErr(wrap);
      return ok(yield* ok(b).map(wrap));
    }
    return (n) => safeTry(() => body(n));
  }),
  "mixed-task": forEachShape(({ wrap, unwrap }) => {
    async function* body(n) {
      const a = yield* await attempt(Promise.resolve(wrap(n)));
      const b = yield* gamble(unwrap(a)).mapErr(wrap);
      return ok(yield* (await attempt(Promise.resolve(b))).map(wrap));
    }
    return (n) => safeTry(() => body(n));
  }),

  "suspended-chain": (gate) => attempt(gate).andThen(step),
  "suspended-fn": (gate) => safeTry(() => waitFor(gate)),
};

export const read = (result) => (result.isOk() ? { value: result.value } : { error: result.error });
