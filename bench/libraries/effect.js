// The synchronous rows use Effect's Result, which needs no fiber. Calls are data-first, which spares `pipe` its
// closures, and a run ends in an Exit, which spares `runPromise` its extra promise and its throw.
import { separate } from "effect/Array";
import * as Cause from "effect/Cause";
import * as Data from "effect/Data";
import * as Duration from "effect/Duration";
import * as Effect from "effect/Effect";
import * as Fiber from "effect/Fiber";
import { fail, flatMap, gen, isResult, isSuccess, map, mapError, succeed } from "effect/Result";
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

const run = Effect.runPromiseExit;
const step = (n) => (isBad(n) ? fail(n) : succeed(next(n)));
const refuse = (n) => (isBad(n) ? succeed(n) : fail(n));
const closure = closureStep(succeed, fail);
const gamble = (n) => (isUnlucky(n) ? fail(n) : succeed(next(n)));
const stepEffect = (n) => (isBad(n) ? Effect.fail(n) : Effect.succeed(next(n)));
const refuseEffect = (n) => (isBad(n) ? Effect.succeed(n) : Effect.fail(n));
const attempt = (start) => Effect.tryPromise({ try: start, catch: toFailure });
const fetchStep = (n) => Effect.tryPromise({ try: () => load(n), catch: toFailure });
const ownSignalStep = (n) =>
  Effect.tryPromise({ try: (signal) => loadUnlessAborted(n, signal), catch: toFailure });
const sharedSignalStep = (n, signal) =>
  Effect.tryPromise({ try: () => loadUnlessAborted(n, signal), catch: toFailure });
const toRecord = ([a, b, c, d, e, f, g, h, i, j]) => ({ a, b, c, d, e, f, g, h, i, j });
const timeLimit = Duration.millis(TIME_LIMIT);

class NotFound extends Data.TaggedError("NotFound") {}

function* five(n) {
  const a = yield* step(n);
  const b = yield* step(a);
  const c = yield* step(b);
  const d = yield* step(c);
  const e = yield* step(d);
  return e;
}

function* refused(n) {
  const a = yield* step(n);
  const b = yield* step(a);
  const c = yield* refuse(b);
  const d = yield* step(c);
  const e = yield* step(d);
  return e;
}

const fetchFive = Effect.fnUntraced(function* (n) {
  const a = yield* fetchStep(n);
  const b = yield* fetchStep(a);
  const c = yield* fetchStep(b);
  const d = yield* fetchStep(c);
  const e = yield* fetchStep(d);
  return e;
});

const fetchRefused = Effect.fnUntraced(function* (n) {
  const a = yield* fetchStep(n);
  const b = yield* fetchStep(a);
  const c = yield* refuseEffect(b);
  const d = yield* fetchStep(c);
  const e = yield* fetchStep(d);
  return e;
});

const withOwnSignals = Effect.fnUntraced(function* (n) {
  const a = yield* ownSignalStep(n);
  const b = yield* ownSignalStep(a);
  const c = yield* ownSignalStep(b);
  const d = yield* ownSignalStep(c);
  const e = yield* ownSignalStep(d);
  return e;
});

const withSharedSignal = Effect.fnUntraced(function* (n) {
  const signal = yield* Effect.abortSignal;
  const a = yield* sharedSignalStep(n, signal);
  const b = yield* sharedSignalStep(a, signal);
  const c = yield* sharedSignalStep(b, signal);
  const d = yield* sharedSignalStep(c, signal);
  const e = yield* sharedSignalStep(d, signal);
  return e;
});

const waitFor = Effect.fnUntraced(function* (gate) {
  return yield* stepEffect(yield* attempt(() => gate));
});

const sortFields = (form) =>
  separate([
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
  "result-chain": (n) => {
    const a = flatMap(map(succeed(n), next), step);
    const b = flatMap(map(a, next), step);
    return flatMap(map(b, next), step);
  },
  "result-gen": (n) =>
    gen(function* () {
      const a = yield* step(n);
      const b = yield* step(a);
      const c = yield* step(b);
      const d = yield* step(c);
      const e = yield* step(d);
      return e;
    }),
  "result-fn": (n) => gen(() => five(n)),
  "task-gen": (n) =>
    run(
      Effect.gen(function* () {
        const a = yield* fetchStep(n);
        const b = yield* fetchStep(a);
        const c = yield* fetchStep(b);
        const d = yield* fetchStep(c);
        const e = yield* fetchStep(d);
        return e;
      }),
    ),
  "task-fn": (n) => run(fetchFive(n)),
  "task-chain": (n) => {
    const a = Effect.flatMap(Effect.succeed(n), fetchStep);
    const b = Effect.flatMap(a, fetchStep);
    const c = Effect.flatMap(b, fetchStep);
    const d = Effect.flatMap(c, fetchStep);
    return run(Effect.flatMap(d, fetchStep));
  },
  traverse: (items) => run(Effect.forEach(items, fetchStep, { concurrency: CONCURRENCY })),
  timeout: (n) => run(Effect.timeout(fetchStep(n), timeLimit)),

  "result-chain-closure": (n) => {
    const a = flatMap(map(succeed(n), next), closure);
    const b = flatMap(map(a, next), closure);
    return flatMap(map(b, next), closure);
  },
  "result-chain-err": (n) => {
    const a = flatMap(map(succeed(n), next), refuse);
    const b = flatMap(map(a, next), step);
    return flatMap(map(b, next), step);
  },
  "result-fn-err": (n) => gen(() => refused(n)),
  "task-chain-err": (n) => {
    const a = Effect.flatMap(Effect.succeed(n), fetchStep);
    const b = Effect.flatMap(a, fetchStep);
    const c = Effect.flatMap(b, refuseEffect);
    const d = Effect.flatMap(c, fetchStep);
    return run(Effect.flatMap(d, fetchStep));
  },
  "task-fn-err": (n) => run(fetchRefused(n)),
  "task-rejected": () => run(attempt(loadOffline)),

  validate: (form) => {
    const [values, errors] = sortFields(form);
    return errors.length > 0 ? fail(errors) : succeed(toRecord(values));
  },
  "validate-tuple": (form) => {
    const [values, errors] = sortFields(form);
    return errors.length > 0 ? fail(errors) : succeed(values);
  },
  "tagged-error": (id) => new NotFound({ id }),
  "signal-own": (n) => run(withOwnSignals(n)),
  "signal-shared": (n) => run(Effect.scoped(withSharedSignal(n))),

  "mixed-chain": forEachShape(({ wrap, unwrap }) => (n) => {
    const a = flatMap(map(succeed(n), wrap), succeed);
    const b = flatMap(map(a, unwrap), gamble);
    return mapError(map(b, wrap), wrap);
  }),
  "mixed-fn": forEachShape(({ wrap, unwrap }) => {
    function* body(n) {
      const a = yield* succeed(wrap(n));
      const b = yield* mapError(gamble(unwrap(a)), wrap);
      return yield* map(succeed(b), wrap);
    }
    return (n) => gen(() => body(n));
  }),
  "mixed-task": forEachShape(({ wrap, unwrap }) => {
    const block = Effect.fnUntraced(function* (n) {
      const a = yield* attempt(() => Promise.resolve(wrap(n)));
      const b = yield* Effect.fromResult(mapError(gamble(unwrap(a)), wrap));
      return yield* Effect.map(
        attempt(() => Promise.resolve(b)),
        wrap,
      );
    });
    return (n) => run(block(n));
  }),

  "suspended-chain": (gate) =>
    Effect.runFork(
      Effect.flatMap(
        attempt(() => gate),
        stepEffect,
      ),
    ),
  "suspended-fn": (gate) => Effect.runFork(waitFor(gate)),

  "scale-traverse": (items, work) =>
    run(Effect.forEach(items, (n) => attempt(() => Promise.resolve(work(n))), { concurrency: CONCURRENCY })),
};

export const join = (fiber) => run(Fiber.join(fiber));

export function read(outcome) {
  if (isResult(outcome)) return isSuccess(outcome) ? { value: outcome.success } : { error: outcome.failure };
  return outcome._tag === "Success" ? { value: outcome.value } : { error: Cause.squash(outcome.cause) };
}
