// The three ways to measure. Each checks the outputs of the very calls that it measured.
import { measure } from "mitata";
import { next } from "./work.js";
import { numbers, SCALE } from "./workloads.js";

const SAMPLES = 15;
// About 10,000 calls, so that a slow operation too has been optimised before it is timed.
const LEAST_WARM_UP_PASSES = 42;
const SUSPENDED_TASKS = 100_000;

const jsc = globalThis.Bun && (await import("bun:jsc"));
const collectGarbage = jsc ? () => globalThis.Bun.gc(true) : globalThis.gc;

function liveBytes() {
  collectGarbage();
  return jsc ? jsc.heapStats().heapSize : process.memoryUsage().heapUsed;
}

/**
 * The mean time of `run` in nanoseconds for each of its `units`, and half the interquartile range. A median, or
 * a trimmed mean, would leave out the rare full collections that are much of the cost of an inline block.
 */
async function sample(run, units, options) {
  // The callers size their own batches: mitata's hold 4,096 calls, however slow.
  const { avg, p25, p75 } = await measure(run, {
    warmup_samples: 0,
    samples_threshold: Infinity,
    ...options,
  });
  return { value: avg / units, spread: (p75 - p25) / 2 / avg };
}

async function time({ workload, operation, check, now, budget }) {
  // Inputs that are only known at run time and outputs that outlive the call leave nothing to fold away.
  const start = Math.floor(Math.random() * 0xffff);
  const seeds = numbers(workload.items ? 1 : 240, start).map((n) => Math.imul(n, n + 41) >>> 16);
  const inputs = workload.input ? seeds.map(workload.input) : seeds;
  const outputs = inputs.map(() => null);

  function passSync() {
    for (let index = 0; index < inputs.length; index++) outputs[index] = operation(inputs[index]);
  }
  async function passAsync() {
    for (let index = 0; index < inputs.length; index++) outputs[index] = await operation(inputs[index]);
  }
  const first = operation(inputs[0]);
  const isAsync = typeof first.then === "function";
  await first;
  async function repeat(passes) {
    if (isAsync) for (let pass = 0; pass < passes; pass++) await passAsync();
    else for (let pass = 0; pass < passes; pass++) passSync();
  }

  // The warm-up also finds how many passes fill a sample.
  let passes = 1;
  let warmed = 0;
  for (const end = now() + budget; now() < end || warmed < LEAST_WARM_UP_PASSES;) {
    const began = now();
    await repeat(passes);
    warmed += passes;
    passes = Math.ceil(passes * Math.min(4, budget / SAMPLES / (now() - began)));
  }

  const units = passes * inputs.length * (workload.items ?? 1);
  const cost = await sample(() => repeat(passes), units, {
    now,
    gc: false,
    min_samples: SAMPLES,
    min_cpu_time: budget,
  });
  inputs.forEach((input, index) => check(input, outputs[index]));
  return { cost };
}

async function suspended({ operation, join = (started) => started, check }) {
  // The promises that the tasks wait for are not the library's cost, so they are made first.
  const inputs = numbers(SUSPENDED_TASKS);
  const openers = [];
  const gates = inputs.map(() => new Promise((open) => openers.push(open)));
  const started = inputs.map(() => null);

  const before = liveBytes();
  gates.forEach((gate, index) => (started[index] = operation(gate)));
  await new Promise((resume) => setTimeout(resume));
  const bytes = liveBytes() - before;

  openers.forEach((open, index) => open(inputs[index]));
  for (const [index, input] of inputs.entries()) check(input, await join(started[index]));
  return { cost: { value: bytes / gates.length } };
}

/** The most that is live at the first item, at the last, and at the end with the output in hand. */
async function peakBytes(operation, items, check) {
  const before = liveBytes();
  let peak = before;
  let calls = 0;
  const output = await operation(items, (n) => {
    if (++calls === 1 || calls === items.length) peak = Math.max(peak, liveBytes());
    return next(n);
  });
  peak = Math.max(peak, liveBytes());
  check(items, output);
  return { value: peak - before };
}

async function scale({ operation, check, now, budget }) {
  const small = numbers(SCALE.small);
  const large = numbers(SCALE.large);
  async function timeOver(items) {
    let output;
    const run = async () => {
      output = undefined;
      output = await operation(items, next);
    };
    const figure = await sample(run, 1, { now, gc: collectGarbage, min_samples: 3, min_cpu_time: budget });
    check(items, output);
    return figure;
  }
  return {
    smallBytes: await peakBytes(operation, small, check),
    largeBytes: await peakBytes(operation, large, check),
    smallTime: await timeOver(small),
    largeTime: await timeOver(large),
  };
}

export const METHODS = { time, suspended, scale };
