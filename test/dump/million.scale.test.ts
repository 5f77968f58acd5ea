import { expect, it } from "vitest";
import { startChild } from "../node/child.ts";

it.each([
  ["members", "1000000 × member"],
  ["blocks", "… 999971 more lines"],
  ["groups", "… 999971 more lines"],
  ["forks", "… deeper levels are left out"],
])("dumps a million %s", async (shape, line) => {
  const { code, stdout } = await startChild(process.execPath, ["test/dump/million.js", shape]).ended;
  expect(code).toBe(0);
  expect(stdout).toContain(line);
  expect(stdout).toContain("waits for a step");
  expect(stdout.split("\n").length).toBeLessThan(200);
});
