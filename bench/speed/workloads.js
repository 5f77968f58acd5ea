// Each workload gives every library the same inputs, and says what must come out: `{ value }` or `{ error }`.
// `goal` is how many times faster, or smaller, than the best peer tworail should be.
import { forEachShape, isRare, isUnlucky, next } from "./work.js";

const after = (steps) => (n) => ({ value: Array.from({ length: steps }).reduce(next, n) });
const refusedAfter = (steps) => (n) => ({ error: after(steps)(n).value });
const mixed = forEachShape(
  ({ wrap }) =>
    (n) =>
      isUnlucky(n) ? { error: wrap(n) } : { value: wrap(next(n)) },
);
function rarelyRefused(n) {
  const refused = [1, 3, 5].map((steps) => after(steps)(n).value).find(isRare);
  return refused === undefined ? after(6)(n) : { error: refused };
}
const everyItem = (items) => ({ value: items.map(next) });

export const numbers = (length, from = 0) => Array.from({ length }, (_, index) => (from + index) & 0xffff);

const FIELDS = [..."abcdefghij"];
const BAD_FIELDS = ["b", "e", "i"];
const form = (bad) => (n) =>
  Object.fromEntries(FIELDS.map((key, index) => [key, bad.includes(key) ? -1 - n - index : n + index]));
function validated(fields) {
  const error = Object.values(fields).filter((field) => field < 0);
  if (error.length > 0) return { error };
  return { value: Object.fromEntries(FIELDS.map((key) => [key, next(fields[key])])) };
}
function validatedTuple(fields) {
  const outcome = validated(fields);
  return outcome.error ? outcome : { value: Object.values(outcome.value) };
}

const group = (name, defaults, workloads) =>
  workloads.map((workload) => ({ group: name, operation: workload.id, ...defaults, ...workload }));

export const SCALE = { small: 100_000, large: 1_000_000, mostGrowth: 15 };

export const WORKLOADS = [
  ...group("goals", { method: "time", expected: after(5) }, [
    { id: "result-chain", title: "Six `map` / `andThen` calls on a Result", goal: 0.95, expected: after(6) },
    { id: "result-gen", title: "Inline `Result.gen`, five steps", goal: 2.5 },
    { id: "result-fn", title: "`Result.fn`, five steps", goal: 1.2 },
    { id: "task-gen", title: "Inline `Task.gen`, five steps", goal: 2.5 },
    { id: "task-fn", title: "`Task.fn`, five steps", goal: 2.5 },
    { id: "task-chain", title: "Five `andThen` steps on a Task", goal: 2 },
    {
      id: "traverse",
      title: "`Task.traverse`, 10,000 items, 16 at once (per item)",
      goal: 4,
      items: 10_000,
      input: (n) => numbers(10_000, n),
      expected: everyItem,
    },
    { id: "timeout", title: "One step under `timeout`", goal: 4, expected: after(1) },
  ]),
  ...group("failures", { method: "time", goal: 1, expected: refusedAfter(2) }, [
    { id: "result-chain-err", title: "Result chain, Err at call 2 of 6", expected: refusedAfter(1) },
    {
      id: "result-chain-closure",
      title: "Result chain, a closure as its step, one input in 97 fails",
      goal: 0.95,
      // With these, each step fails for some. Random ones would let a run miss the Err branch, and be faster.
      input: (_seed, index) => index,
      expected: rarelyRefused,
    },
    { id: "result-fn-err", title: "`Result.fn`, Err at step 3 of 5" },
    { id: "task-chain-err", title: "Task chain, Err at step 3 of 5" },
    { id: "task-fn-err", title: "`Task.fn`, Err at step 3 of 5" },
    { id: "task-rejected", title: "One step whose promise rejects", expected: () => ({ error: "Failed" }) },
  ]),
  ...group("validation", { method: "time", goal: 0.7, operation: "validate", expected: validated }, [
    { id: "validate-ok", title: "`Validation.all`, a record of ten, valid", input: form([]) },
    {
      id: "validate-err",
      title: "`Validation.all`, a record of ten, three invalid",
      input: form(BAD_FIELDS),
    },
  ]),
  ...group("validation", { method: "time", goal: 1, operation: "validate-tuple", expected: validatedTuple }, [
    { id: "validate-tuple-ok", title: "`Validation.all`, a tuple of ten, valid", input: form([]) },
    {
      id: "validate-tuple-err",
      title: "`Validation.all`, a tuple of ten, three invalid",
      input: form(BAD_FIELDS),
    },
  ]),
  ...group("errors", { method: "time", goal: 1 }, [
    {
      id: "tagged-error",
      title: "Making a TaggedError",
      read: (error) => ({ tag: error._tag, id: error.id, traced: /\n\s+at /.test(error.stack) }),
      expected: (id) => ({ tag: "NotFound", id, traced: true }),
    },
  ]),
  ...group("signals", { method: "time", goal: 1, expected: after(5) }, [
    { id: "signal-own", title: "Five steps, each with its own signal" },
    { id: "signal-shared", title: "Five steps that share a signal" },
  ]),
  ...group("mixed", { method: "time", goal: 1, expected: mixed }, [
    { id: "mixed-chain", title: "Twelve shapes, Result chain" },
    { id: "mixed-fn", title: "Twelve shapes, `Result.fn`" },
    { id: "mixed-task", title: "Twelve shapes, `Task.fn`" },
  ]),
  ...group("memory", { method: "suspended", goal: 1, expected: after(1) }, [
    { id: "suspended-chain", title: "A suspended Task chain" },
    { id: "suspended-fn", title: "A suspended `Task.fn` block" },
  ]),
  ...group("scale", { method: "scale", expected: everyItem }, [
    { id: "scale-result", title: "`Result.traverse`" },
    {
      id: "scale-validation",
      title: "`Validation.traverse`, all invalid",
      expected: (items) => ({ error: items.map(next) }),
    },
    { id: "scale-traverse", title: "`Task.traverse`, 16 at once" },
    { id: "scale-wide", title: "`Task.traverse`, all at once" },
    { id: "scale-deep", title: "A chain of `andThen` steps", expected: (items) => after(items.length)(0) },
  ]),
];
