// The baseline: plain objects, early returns and async functions. It cannot be cancelled and cleans nothing up.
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

const ok = (value) => ({ ok: true, value });
const err = (error) => ({ ok: false, error });
const step = (n) => (isBad(n) ? err(n) : ok(next(n)));
const refuse = (n) => (isBad(n) ? ok(n) : err(n));
const closure = closureStep(ok, err);
const gamble = (n) => (isUnlucky(n) ? err(n) : ok(next(n)));
const toErr = () => err(toFailure());

class NotFound extends Error {
  constructor(id) {
    super("NotFound");
    this._tag = "NotFound";
    this.id = id;
  }
}

function five(n) {
  const a = step(n);
  if (!a.ok) return a;
  const b = step(a.value);
  if (!b.ok) return b;
  const c = step(b.value);
  if (!c.ok) return c;
  const d = step(c.value);
  if (!d.ok) return d;
  return step(d.value);
}

function refused(n) {
  const a = step(n);
  if (!a.ok) return a;
  const b = step(a.value);
  if (!b.ok) return b;
  const c = refuse(b.value);
  if (!c.ok) return c;
  const d = step(c.value);
  if (!d.ok) return d;
  return step(d.value);
}

async function fetchFive(n) {
  try {
    const a = await load(n);
    const b = await load(a);
    const c = await load(b);
    const d = await load(c);
    const e = await load(d);
    return ok(e);
  } catch {
    return toErr();
  }
}

async function fetchRefused(n) {
  try {
    const c = refuse(await load(await load(n)));
    return c.ok ? ok(await load(await load(c.value))) : c;
  } catch {
    return toErr();
  }
}

async function waitFor(gate) {
  try {
    return step(await gate);
  } catch {
    return toErr();
  }
}

async function pool(items, start) {
  const values = new Array(items.length);
  let taken = 0;
  async function worker() {
    while (taken < items.length) {
      const index = taken++;
      values[index] = await start(items[index]);
    }
  }
  try {
    await Promise.all(Array.from({ length: CONCURRENCY }, worker));
    return ok(values);
  } catch {
    return toErr();
  }
}

function keep(errors, result) {
  if (!result.ok) errors.push(result.error);
  return result.value;
}

const gambleOnShape = forEachShape(({ wrap, unwrap }) => (n) => {
  const result = gamble(unwrap(wrap(n)));
  return result.ok ? ok(wrap(result.value)) : err(wrap(result.error));
});

export const operations = {
  "result-chain": (n) => {
    const a = step(next(n));
    if (!a.ok) return a;
    const b = step(next(a.value));
    if (!b.ok) return b;
    return step(next(b.value));
  },
  "result-gen": five,
  "result-fn": five,
  "task-gen": fetchFive,
  "task-fn": fetchFive,
  "task-chain": fetchFive,
  traverse: (items) => pool(items, load),
  timeout: (n) =>
    new Promise((resolve) => {
      const timer = setTimeout(() => resolve(err("TimedOut")), TIME_LIMIT);
      const finish = (result) => {
        clearTimeout(timer);
        resolve(result);
      };
      load(n).then(
        (value) => finish(ok(value)),
        () => finish(toErr()),
      );
    }),

  "result-chain-closure": (n) => {
    const a = closure(next(n));
    if (!a.ok) return a;
    const b = closure(next(a.value));
    if (!b.ok) return b;
    return closure(next(b.value));
  },
  "result-chain-err": (n) => {
    const a = refuse(next(n));
    if (!a.ok) return a;
    const b = step(next(a.value));
    if (!b.ok) return b;
    return step(next(b.value));
  },
  "result-fn-err": refused,
  "task-chain-err": fetchRefused,
  "task-fn-err": fetchRefused,
  "task-rejected": () => loadOffline().then(ok, toErr),

  validate: (form) => {
    const errors = [];
    const record = {
      a: keep(errors, step(form.a)),
      b: keep(errors, step(form.b)),
      c: keep(errors, step(form.c)),
      d: keep(errors, step(form.d)),
      e: keep(errors, step(form.e)),
      f: keep(errors, step(form.f)),
      g: keep(errors, step(form.g)),
      h: keep(errors, step(form.h)),
      i: keep(errors, step(form.i)),
      j: keep(errors, step(form.j)),
    };
    return errors.length > 0 ? err(errors) : ok(record);
  },
  "validate-tuple": (form) => {
    const errors = [];
    const values = [
      keep(errors, step(form.a)),
      keep(errors, step(form.b)),
      keep(errors, step(form.c)),
      keep(errors, step(form.d)),
      keep(errors, step(form.e)),
      keep(errors, step(form.f)),
      keep(errors, step(form.g)),
      keep(errors, step(form.h)),
      keep(errors, step(form.i)),
      keep(errors, step(form.j)),
    ];
    return errors.length > 0 ? err(errors) : ok(values);
  },
  "tagged-error": (id) => new NotFound(id),
  "signal-own": async (n) => {
    try {
      const a = await loadUnlessAborted(n, new AbortController().signal);
      const b = await loadUnlessAborted(a, new AbortController().signal);
      const c = await loadUnlessAborted(b, new AbortController().signal);
      const d = await loadUnlessAborted(c, new AbortController().signal);
      const e = await loadUnlessAborted(d, new AbortController().signal);
      return ok(e);
    } catch {
      return toErr();
    }
  },
  "signal-shared": async (n) => {
    const { signal } = new AbortController();
    try {
      const a = await loadUnlessAborted(n, signal);
      const b = await loadUnlessAborted(a, signal);
      const c = await loadUnlessAborted(b, signal);
      const d = await loadUnlessAborted(c, signal);
      const e = await loadUnlessAborted(d, signal);
      return ok(e);
    } catch {
      return toErr();
    }
  },

  "mixed-chain": gambleOnShape,
  "mixed-fn": gambleOnShape,
  "mixed-task": forEachShape(({ wrap, unwrap }) => async (n) => {
    try {
      const b = gamble(unwrap(await Promise.resolve(wrap(n))));
      return b.ok ? ok(wrap(await Promise.resolve(b.value))) : err(wrap(b.error));
    } catch {
      return toErr();
    }
  }),

  "suspended-chain": (gate) => gate.then(step, toErr),
  "suspended-fn": waitFor,

  "scale-traverse": (items, work) => pool(items, (n) => Promise.resolve(work(n))),
};

export const read = (result) => (result.ok ? { value: result.value } : { error: result.error });
