import { misuse } from "../errors/misuse.js";

export type Body = (this: unknown, ...args: unknown[]) => unknown;
export type BodyRun = Generator<unknown, unknown, unknown>;

const SHARES_PROTOTYPE = /* @__PURE__ */ Symbol("tworail.body");
const generatorFunctions = /* @__PURE__ */ Object.getPrototypeOf(function* () {}) as { prototype: BodyRun };
// eslint-disable-next-line @typescript-eslint/unbound-method -- it is only used with `call`
const nativeNext = generatorFunctions.prototype.next;

/** A prime, so that every body in a repeating pattern of calls has its turn. */
const MARK_EVERY = 31;
let preparedBodies = 0;

/**
 * Readies a block's body, and tells whether it is a native generator function, which `advance` has a fast way to
 * step. V8 spends most of an inline block's time on making a prototype for the fresh function, so it gets the
 * shared one instead: see the inline block benchmarks.
 */
export function prepareBody(where: string, body: unknown): boolean {
  if (typeof body !== "function") throw notAGenerator(where, body);
  const marked = body as { prototype: unknown; [SHARES_PROTOTYPE]?: unknown };
  if (marked[SHARES_PROTOTYPE] === body) return true;
  if (Object.getPrototypeOf(body) !== generatorFunctions) return false;
  try {
    marked.prototype = generatorFunctions.prototype;
    // The mark spares a reused body this work, but costs a fresh one an eighth of its time. Marking only now and
    // then soon catches the first kind, and seldom the second.
    if (++preparedBodies % MARK_EVERY === 0) marked[SHARES_PROTOTYPE] = body;
    return true;
  } catch {
    // A frozen or bound function takes the ordinary path.
    return false;
  }
}

/** Calls a body. One that is not native may be wrapped or down-levelled, or no generator function at all. */
export function openBody(
  where: string,
  body: Body,
  native: boolean,
  self: unknown,
  args: unknown[],
): BodyRun {
  const run = body.apply(self, args) as Partial<BodyRun> | undefined;
  if (native || typeof run?.next === "function") return run as BodyRun;
  throw notAGenerator(where, run, "a body that returned ");
}

export const advance = (run: BodyRun, native: boolean, value?: unknown): IteratorResult<unknown, unknown> =>
  native ? nativeNext.call(run, value) : run.next(value);

export const isAsyncRun = (run: BodyRun): boolean => Symbol.asyncIterator in run;

const notAGenerator = (where: string, got: unknown, prefix?: string): TypeError =>
  misuse(where, "a generator function", got, "Write function* () { … }.", prefix);
