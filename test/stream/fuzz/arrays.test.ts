import fc from "fast-check";
import { expect, test } from "vitest";
import { endingOf, isKept, itemsOf, join, type Program, programs, rename, spread } from "./program.ts";
import { runProgram, useFakeTimers } from "./run.ts";

useFakeTimers();

interface Model {
  items: string[];
  error?: string | undefined;
}

/** The whole program on arrays. One whose outcome depends on timing is skipped. */
function onArrays(program: Program, id: string): Model {
  if (program.kind === "merge") {
    fc.pre(program.inputs.length <= 1);
    return program.inputs[0] ? onArrays(program.inputs[0], `${id}/0`) : { items: [] };
  }
  if (!("from" in program)) {
    fc.pre(endingOf(program) !== "throw");
    return { items: itemsOf(program, id), error: endingOf(program) === "err" ? id : undefined };
  }
  const { items, error } = onArrays(program.from, `${id}/from`);
  switch (program.kind) {
    case "map":
      return { items: items.map(rename), error };
    case "filter":
      return { items: items.filter(isKept), error };
    case "spread":
      return { items: items.flatMap(spread), error };
    case "mapErr":
      return { items, error: error && rename(error) };
    case "take":
      return items.length >= program.count ? { items: items.slice(0, program.count) } : { items, error };
    case "batch": {
      const { size, ms } = program;
      fc.pre(ms === undefined);
      return {
        items: items.flatMap((_, n) => (n % size === 0 ? [join(items.slice(n, n + size))] : [])),
        error,
      };
    }
    case "traverse": {
      const { concurrency, failure } = program.work;
      fc.pre(concurrency === 1 ? !failure || failure.how === "err" : program.ordered && !failure);
      const fails = failure && failure.at < items.length;
      return { items: items.slice(0, failure?.at).map(rename), error: fails ? id : error };
    }
    case "flatMap": {
      const inners = items.map((_, n) => onArrays(program.inner, `${id}/inner${n}.`));
      const failed = inners.findIndex((inner) => inner.error);
      const read = failed < 0 ? inners : inners.slice(0, failed + 1);
      return { items: read.flatMap((inner) => inner.items), error: inners[failed]?.error ?? error };
    }
  }
}

test(
  "a pipeline gives the items and the Err that the same operations on arrays do",
  { timeout: 0 },
  async () => {
    const property = fc.asyncProperty(programs, async (program) => {
      const { items, error } = onArrays(program, "root");
      const { given, exit } = await runProgram(program, { kind: "toArray" });
      expect(given).toEqual(items);
      expect(exit).toEqual(error ? { kind: "err", error } : { kind: "ok", value: items });
    });
    await fc.assert(property, { numRuns: Number(process.env.FUZZ_RUNS ?? 4_000) / 10 });
  },
);
