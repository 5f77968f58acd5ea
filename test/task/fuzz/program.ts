import fc from "fast-check";

/** What a callback does besides its job. */
export type Act = "pass" | "throw";

export type Ending = "ok" | "err" | "throw";

export interface Cleanup {
  act: Act;
  returns: "nothing" | "promise" | "rejection" | Program;
}

export type Program =
  | { kind: "done" | "sync"; ending: Ending }
  | { kind: "step"; via: "try" | "from"; signal: "ignored" | "obeyed" | "read"; ms: number; ending: Ending }
  | { kind: "callback"; ms: number; ending: Ending; stop: Cleanup }
  | { kind: "sleep" | "event"; ms: number }
  | { kind: "signal" }
  | { kind: "map" | "mapErr" | "filter" | "orThrow" | "catchThrown"; act: Act; of: Program }
  | {
      kind: "andThen" | "orElse" | "check" | "catchTag" | "zip";
      act: Act;
      promised: boolean;
      of: Program;
      next: Program;
    }
  | { kind: "tapIf" | "tapErrIf" | "finally" | "onCancel" | "use"; of: Program; cleanup: Cleanup }
  | { kind: "defer"; cleanup: Cleanup }
  | { kind: "shield" | "abandonable" | "result" | "semaphore" | "rateLimit" | "fork"; of: Program }
  | { kind: "provide" | "span"; of: Program }
  | { kind: "drainingFork"; of: Program; stop: Cleanup; grace: number }
  | { kind: "repeat"; rounds: number; ms: number; act: Act; of: Program }
  | { kind: "forkAndJoin"; of: Program; between: Program; cancels: boolean }
  | { kind: "timeout"; ms: number; of: Program }
  | { kind: "retry"; times: number; budget: number; ms: number; act: Act; of: Program }
  | { kind: "all" | "allSettled" | "validate" | "race" | "any"; limit: number; members: Program[] }
  | {
      kind: "traverse" | "forEach";
      limit: number;
      source: "array" | "iterator" | "async" | "node" | "web";
      breaks: "never" | "pulling" | "closing" | "mapping";
      members: Program[];
    }
  | {
      kind: "block" | "resource";
      steps: Program[];
      ending: Ending | Program;
      guard: "none" | "catch" | Program;
    };

const of = fc.constantFrom;
const act = of<Act[]>("pass", "pass", "pass", "pass", "pass", "throw");
const ending = of<Ending[]>("ok", "ok", "ok", "ok", "ok", "err", "err", "throw");
// 0 stands for a microtask where a step takes it, and 50 outlasts every timeout.
const ms = of(0, 0, 1, 2, 3, 50);
const limit = of(1, 2, Infinity);

/** Without this, most programs would stop at an early failure. */
const oftenRecovered = (programs: fc.Arbitrary<Program>) =>
  fc
    .tuple(programs, of(false, false, true))
    .map(([program, recovers]): Program =>
      recovers ? { kind: "result", of: { kind: "catchThrown", act: "pass", of: program } } : program,
    );

function programsOfDepth(depth: number): fc.Arbitrary<Program> {
  const plainReturns = of("nothing", "nothing", "promise", "promise", "rejection");
  const plainCleanup = fc.record({ act, returns: plainReturns });
  const step = fc.record({
    kind: of("step"),
    via: of("try", "from"),
    signal: of("ignored", "obeyed", "read"),
    ms,
    ending,
  });
  const leaf = fc.oneof(
    step,
    step,
    fc.record({ kind: of("done", "sync"), ending }),
    fc.record({ kind: of("callback"), ms, ending, stop: plainCleanup }),
    fc.record({ kind: of("sleep", "event"), ms }),
    fc.record({ kind: of("signal") }),
    fc.record({ kind: of("defer"), cleanup: plainCleanup }),
  );
  if (depth === 0) return leaf;

  const inner = oftenRecovered(programsOfDepth(depth - 1));
  const members = fc.array(inner, { minLength: 1, maxLength: 3 });
  const cleanup = fc.record({ act, returns: fc.oneof(plainReturns, inner) });
  const block = fc.record({
    kind: of("block", "block", "resource"),
    steps: members,
    ending: fc.oneof(ending, ending, inner),
    guard: fc.oneof(of("none"), of("none", "catch"), inner),
  });
  return fc.oneof(
    { arbitrary: leaf, weight: 2 },
    block,
    block,
    fc.record({ kind: of("map", "mapErr", "filter", "orThrow", "catchThrown"), act, of: inner }),
    fc.record({
      kind: of("andThen", "orElse", "check", "catchTag", "zip"),
      act,
      promised: fc.boolean(),
      of: inner,
      next: inner,
    }),
    fc.record({ kind: of("tapIf", "tapErrIf", "finally", "onCancel"), of: inner, cleanup }),
    fc.record({ kind: of("use"), of: inner, cleanup }),
    fc.record({ kind: of("defer"), cleanup }),
    fc.record({ kind: of("shield", "abandonable"), of: inner }),
    fc.record({ kind: of("result", "semaphore", "semaphore", "rateLimit"), of: inner }),
    fc.record({ kind: of("fork"), of: inner }),
    fc.record({ kind: of("forkAndJoin"), of: inner, between: inner, cancels: fc.boolean() }),
    fc.record({ kind: of("timeout"), ms: of(0, 1, 2, 5), of: inner }),
    fc.record({ kind: of("retry"), times: of(1, 2), budget: of(2, Infinity), ms, act, of: inner }),
    fc.record({ kind: of("repeat"), rounds: of(1, 2), ms, act, of: inner }),
    fc.record({ kind: of("provide", "provide", "span"), of: inner }),
    fc.record({ kind: of("drainingFork"), of: inner, stop: plainCleanup, grace: of(1, Infinity) }),
    fc.record({ kind: of("all", "allSettled", "validate", "race", "any"), limit, members }),
    fc.record({
      kind: of("traverse", "forEach"),
      limit,
      source: of("array", "iterator", "async", "node", "web"),
      breaks: of("never", "never", "never", "pulling", "closing", "mapping"),
      members,
    }),
  );
}

/** Random programs over every combinator. The top is a block of several parts, so that few are trivial. */
export const programs: fc.Arbitrary<Program> = fc
  .record({
    kind: of("block", "all"),
    limit,
    steps: fc.array(oftenRecovered(programsOfDepth(4)), { minLength: 2, maxLength: 3 }),
  })
  .map(({ kind, limit, steps }) =>
    kind === "all" ? { kind, limit, members: steps } : { kind, steps, ending: "ok", guard: "none" },
  );
