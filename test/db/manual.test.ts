import { readFileSync } from "node:fs";
import { expect, it } from "vitest";

const read = (path: string) => readFileSync(new URL(path, import.meta.url), "utf8");

it("the manual gives the very adapters that the conformance suite runs", () => {
  const adapters = read("support/adapters.ts").replace(/^\/\/.*\n/, "");
  expect(adapters).toContain("export const fromKnex");
  expect(read("../../docs/database-drivers.md")).toContain(adapters);
});
