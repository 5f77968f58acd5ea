import { expect, it } from "vitest";
import { measure } from "./child.ts";

const HEAP_MB = 48;

// memory.scale.test.ts has more loops, and longer ones.
it.each(["forEach", "forkAndJoin", "andThen"])(
  "the heap stays flat over 100,000 turns of %s",
  async (loop) => {
    const measured = await measure("long.js", HEAP_MB, loop, "100000");
    expect(measured.turns).toBe(100_000);
    // Less than one pointer for each turn.
    expect(measured.growth).toBeLessThan(500_000);
  },
);

it("a promise that was left behind keeps nothing of its run alive", async () => {
  expect(await measure("left-behind.js", HEAP_MB)).toEqual({ runs: 5, alive: [], pending: 2 });
});

it("a suspended block lets go of the Task that it is waiting for", { timeout: 60_000 }, async () => {
  expect(await measure("suspended.js", HEAP_MB)).toEqual({ held: false, exit: "cancelled" });
});
