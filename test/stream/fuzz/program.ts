import fc from "fast-check";

/** How long each item takes, in turn: no wait, a microtask, or that many milliseconds. */
export type Pace = ("now" | "microtask" | number)[];

export interface Source {
  kind: "array" | "iterator" | "async" | "opened" | "openedWithSignal" | "gen" | "shieldedGen" | "channel";
  length: number;
  pace: Pace;
  /** An array and a Channel always end well. */
  ending: "ok" | "err" | "throw";
}

export interface Work {
  concurrency: number;
  pace: Pace;
  failure: { at: number; how: "err" | "throw" | "cleanup" } | undefined;
}

export type Stage =
  | { kind: "map" | "filter" | "mapErr" | "spread"; from: Program }
  | { kind: "take"; from: Program; count: number }
  | { kind: "batch"; from: Program; size: number; ms: number | undefined }
  | { kind: "traverse"; from: Program; work: Work; window: number | undefined; ordered: boolean }
  | { kind: "flatMap"; from: Program; inner: Program };

export type Program = Source | Stage | { kind: "merge"; inputs: Program[] };

export type Sink = { kind: "toArray" | "web" } | { kind: "forEach"; work: Work };

const pace = fc.array(fc.constantFrom<Pace[number]>("now", "microtask", 1, 2, 5), {
  minLength: 1,
  maxLength: 3,
});
const limit = fc.constantFrom(1, 2, 3, Infinity);
const upTo = (max: number) => fc.integer({ min: 0, max });
const kind = <const Kind extends string>(...kinds: Kind[]) => fc.constantFrom(...kinds);
const seldom = <T, Usual>(rare: fc.Arbitrary<T>, usual: Usual) =>
  fc.oneof({ arbitrary: fc.constant(usual), weight: 4 }, { arbitrary: rare, weight: 1 });

const sources = fc.record({
  kind: kind("array", "iterator", "async", "opened", "openedWithSignal", "gen", "shieldedGen", "channel"),
  length: upTo(5),
  pace,
  ending: seldom(kind("err", "err", "throw"), "ok" as const),
});

const work = fc.record({
  concurrency: limit,
  pace,
  failure: seldom(fc.record({ at: upTo(4), how: kind("err", "err", "throw", "cleanup") }), undefined),
});

function programsOf(depth: number): fc.Arbitrary<Program> {
  if (depth <= 0) return sources;
  const from = programsOf(depth - 1);
  const window = fc.option(limit, { nil: undefined });
  const traverse = fc.record({ kind: kind("traverse"), from, work, window, ordered: fc.boolean() });
  return fc.oneof(
    sources,
    traverse,
    traverse,
    fc.record({ kind: kind("map", "filter", "mapErr", "spread"), from }),
    fc.record({ kind: kind("take"), from, count: upTo(4) }),
    fc.record({ kind: kind("batch"), from, size: limit, ms: fc.constantFrom(undefined, 0, 2, 4) }),
    fc.record({ kind: kind("flatMap"), from, inner: programsOf(depth - 3) }),
    fc.record({ kind: kind("merge"), inputs: fc.array(programsOf(depth - 2), { maxLength: 3 }) }),
  );
}

export const programs = programsOf(5);

export const sinks: fc.Arbitrary<Sink> = fc.oneof(
  fc.record({ kind: kind("toArray", "web") }),
  fc.record({ kind: kind("forEach"), work }),
);

export const itemsOf = ({ length }: Source, id: string) => Array.from({ length }, (_, n) => `${id}#${n}`);
export const endingOf = ({ kind, ending }: Source) =>
  kind === "array" || kind === "channel" ? "ok" : ending;

// What the callbacks compute, on a stream and on an array alike.
export const rename = (item: string) => `${item}'`;
export const isKept = (item: string) => !/#[13]'*$/.test(item);
export const spread = (item: string) => (isKept(item) ? [`${item}a`, `${item}b`] : []);
export const join = (batch: string[]) => `[${batch.join()}]`;
