import { describe, expect, it } from "vitest";
import { measure } from "./child.ts";

describe("depth and width are free", { timeout: 600_000 }, () => {
  it.each([
    ["chained steps", "chain", 256],
    ["recursive Task.fn calls", "recursion", 1024],
    ["nested groups", "groups", 2048],
    ["retries and timeouts that each hold a cleanup", "handOvers", 2048],
    ["waiters at a Semaphore", "waiters", 2048],
  ])("a million %s succeed, fail, throw and are cancelled", async (_name, shape, heapMb) => {
    expect(await measure("deep.js", heapMb, shape)).toEqual({
      ok: { kind: "ok", value: 1_000_000 },
      err: { kind: "err", error: "bad" },
      thrown: { kind: "thrown", cause: "bug" },
      cancelled: { kind: "cancelled", reason: "stop" },
    });
  });

  it("errors and defects are gathered in order, 200,000 at a time", async () => {
    const inOrder = { count: 200_000, ordered: true };
    expect(await measure("failures.js", 1024)).toEqual({
      any: inOrder,
      validate: inOrder,
      members: inOrder,
      cleanups: inOrder,
      blocks: inOrder,
    });
  });
});
