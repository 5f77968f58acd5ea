import { misuse } from "./misuse.js";

export type Body = (this: unknown, ...args: unknown[]) => unknown;
export type BodyRun = Generator<unknown, unknown, unknown>;

/** What every generator function inherits from, unless a bundler has lowered the library's own to plain code. */
const generatorFunctions = /* @__PURE__ */ (() => {
  const sample = function* (): Generator<never, void> {};
  return /^function\s*\*/.test(String(sample))
    ? (Object.getPrototypeOf(sample) as { prototype: BodyRun })
    : undefined;
})();
// eslint-disable-next-line @typescript-eslint/unbound-method -- it is only used with `call`
const nativeNext = /* @__PURE__ */ (() => generatorFunctions?.prototype.next)() as BodyRun["next"];

/** `gen` takes `(body)` or `(self, body)`. A second argument of another type, as from `bodies.map(gen)`, is neither. */
export const bodyOf = (first: unknown, second: unknown): Body =>
  (typeof second === "function" ? second : first) as Body;

export const selfOf = (first: unknown, second: unknown): unknown =>
  typeof second === "function" ? first : undefined;

/**
 * Readies a block's body, and tells whether it is a native generator function, which `advance` has a fast way to
 * step. V8 spends most of an inline block's time on making a prototype for the fresh function, so it gets the
 * shared one instead: see the inline block benchmarks.
 */
export function prepareBody(where: string, body: unknown): boolean {
  if (typeof body !== "function") throw notAGenerator(where, body);
  if (!generatorFunctions || Object.getPrototypeOf(body) !== generatorFunctions) return false;
  try {
    body.prototype = generatorFunctions.prototype;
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
