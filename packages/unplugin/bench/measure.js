// Times one row of one variant, in a process of its own, and prints the nanoseconds of CPU time for a call.
import { deepStrictEqual } from "node:assert";
import { next } from "./steps.js";

const WARM_UP_MS = 80;
// A sample is long enough to hold its share of garbage collection.
const SAMPLE_MS = 10;
const SAMPLES = 10;

const [variant, rowAsJson] = process.argv.slice(2);
const row = JSON.parse(rowAsJson);
const operation = (await import(`./${variant}.js`)).operationFor(row);

// Inputs that are only known at run time, and outputs that outlive the call, leave nothing to fold away.
const inputs = Array.from({ length: 2_000 }, () => Math.floor(Math.random() * 0xffff));
const outputs = inputs.map(() => null);

function passSync() {
  for (let index = 0; index < inputs.length; index++) outputs[index] = operation(inputs[index]);
}
async function passAsync() {
  for (let index = 0; index < inputs.length; index++) outputs[index] = await operation(inputs[index]);
}

function cpuMilliseconds() {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e3;
}

async function timeFor(milliseconds) {
  const start = cpuMilliseconds();
  let calls = 0;
  while (cpuMilliseconds() - start < milliseconds) {
    for (let pass = 0; pass < 10; pass++) await (row.form === "async" ? passAsync() : passSync());
    calls += 10 * inputs.length;
  }
  return (1e6 * (cpuMilliseconds() - start)) / calls;
}

await timeFor(WARM_UP_MS);
let nanoseconds = Infinity;
for (let sample = 0; sample < SAMPLES; sample++)
  nanoseconds = Math.min(nanoseconds, await timeFor(SAMPLE_MS));

const after = (steps, n) => (steps === 0 ? n : after(steps - 1, next(n)));
deepStrictEqual(
  outputs.map((output) => ({ ...output })),
  inputs.map((n) => (row.fails ? { ok: false, error: after(2, n) } : { ok: true, value: after(5, n) })),
);
console.log(nanoseconds);
