import { describe, expect, it } from "vitest";
import { measure } from "./child.ts";

const HEAP_MB = 48;
// Less than one pointer for each turn of the shortest loop.
const FLAT_BYTES = 500_000;

describe("the heap stays flat, with no warning", { timeout: 600_000 }, () => {
  it.each([
    [1_000_000, "items of forEach", "forEach"],
    [100_000, "items from an async source, each with a resource and a signal", "forEachAsync"],
    [1_000_000, "fork-and-join rounds in one scope", "forkAndJoin"],
    [1_000_000, "turns of a loop that recurses through andThen", "andThen"],
    [100_000, "races that a join and a Semaphore's waiter lose", "lostRaces"],
    [100_000, "runs on one signal", "oneSignal"],
    [100_000, "runs in one TaskGroup", "oneGroup"],
  ])("over %i %s", async (turns, _what, loop) => {
    const measured = await measure("long.js", HEAP_MB, loop, String(turns));
    expect(measured.turns).toBe(turns);
    expect(measured.growth).toBeLessThan(FLAT_BYTES);
  });

  it("by a measure that notices the values that traverse keeps", async () => {
    expect((await measure("long.js", HEAP_MB, "traverse", "200000")).growth).toBeGreaterThan(FLAT_BYTES);
  });
});
