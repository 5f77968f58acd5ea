import fc from "fast-check";

export const KEYS = 3;

export type ChannelCall = { op: "send" | "receive"; channel: number };

export type Program =
  | { op: "sleep" | "pause"; ms: number }
  | { op: "hop" | "fail" | "crash" | "clear" }
  | { op: "trySend" | "close"; channel: number }
  | (ChannelCall & { timeout: number | undefined })
  | { op: "select"; calls: ChannelCall[]; ms: number }
  | { op: "get" | "delete" | "deleteValue"; key: number }
  | { op: "sequence" | "all" | "race"; parts: Program[] }
  | { op: "fork" | "finally"; body: Program; other: Program }
  | { op: "shield" | "provide" | "recover" | "rate" | "breaker"; body: Program }
  | { op: "timeout"; ms: number; body: Program }
  | { op: "semaphore"; inner: boolean; permits: number; body: Program };

const op = <const Op extends string>(...ops: Op[]) => fc.constantFrom(...ops);
// Few lengths, so that timers often tie.
const ms = fc.nat(4);
const count = fc.integer({ min: 1, max: 3 });
const channel = fc.constantFrom(0, 0, 1);
const key = fc.nat(KEYS - 1);
const call = { op: op("send", "receive"), channel };

const leaf: fc.Arbitrary<Program> = fc.oneof(
  { weight: 4, arbitrary: fc.record({ op: op("sleep", "sleep", "sleep", "pause"), ms }) },
  { weight: 4, arbitrary: fc.record({ op: op("hop", "hop", "hop", "fail", "fail", "crash", "clear") }) },
  { weight: 2, arbitrary: fc.record({ op: op("trySend", "trySend", "trySend", "close"), channel }) },
  { weight: 6, arbitrary: fc.record({ ...call, timeout: fc.option(ms, { nil: undefined, freq: 2 }) }) },
  {
    weight: 2,
    arbitrary: fc.record({ op: op("select"), calls: fc.array(fc.record(call), { maxLength: 3 }), ms }),
  },
  { weight: 5, arbitrary: fc.record({ op: op("get", "get", "get", "get", "delete", "deleteValue"), key }) },
);

function programs(depth: number): fc.Arbitrary<Program> {
  if (depth === 0) return leaf;
  const body = programs(depth - 1);
  const parts = fc.array(body, { minLength: 2, maxLength: 3 });
  return fc.oneof(
    { weight: 3, arbitrary: leaf },
    { weight: 5, arbitrary: fc.record({ op: op("sequence", "sequence", "all", "race"), parts }) },
    { weight: 1, arbitrary: fc.record({ op: op("fork", "finally"), body, other: body }) },
    { weight: 5, arbitrary: fc.record({ op: op("shield", "provide", "recover", "rate", "breaker"), body }) },
    { weight: 1, arbitrary: fc.record({ op: op("timeout"), ms, body }) },
    { weight: 2, arbitrary: fc.record({ op: op("semaphore"), inner: fc.boolean(), permits: count, body }) },
  );
}

/** Runs that all ask one guard, a few times each. Chance alone would seldom make them meet there. */
function contending(guard: "semaphore" | "rate" | "breaker"): fc.Arbitrary<Program[]> {
  const sleep = fc.record({ op: op("sleep"), ms });
  const body = fc.oneof(
    fc.record({ op: op("all"), parts: fc.tuple(sleep, programs(1)) }),
    fc.record({ op: op("finally"), body: fc.record({ op: op("fail") }), other: sleep }),
  );
  const guarded = fc.record({ op: op(guard), inner: fc.constant(false), permits: count, body });
  const parts = fc.array(
    fc.oneof(guarded, fc.record({ op: op("timeout"), ms, body: guarded }), programs(1)),
    { minLength: 1, maxLength: 3 },
  );
  return fc.array(fc.record({ op: op("sequence"), parts }), { minLength: 3, maxLength: 4 });
}

/** Several runs, and the things that they share. */
export const scenarios = fc.record({
  runs: fc.oneof(
    { weight: 4, arbitrary: fc.array(programs(3), { minLength: 2, maxLength: 4 }) },
    contending("semaphore"),
    contending("rate"),
    contending("breaker"),
  ),
  loads: fc.array(programs(2), { minLength: KEYS, maxLength: KEYS }),
  capacity: fc.constantFrom(1, 1, 2, Infinity),
  permits: count,
  rate: fc.record({ limit: count, per: ms }),
  cache: fc.record({ ttl: fc.constantFrom(0, 2, Infinity), max: count }),
  breaker: fc.record({ failures: fc.constantFrom(1, 1, 2), cooldown: ms }),
});

export type Scenario = typeof scenarios extends fc.Arbitrary<infer Value> ? Value : never;
