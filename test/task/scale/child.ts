import { fileURLToPath } from "node:url";
import { expect } from "vitest";
import { startChild } from "../../node/child.ts";

/** Runs a program from this folder under a heap limit, and gives the JSON that it prints. A warning fails it. */
export async function measure(program: string, heapMb: number, ...args: string[]) {
  const path = fileURLToPath(new URL(program, import.meta.url));
  const flags = [`--max-old-space-size=${heapMb}`, "--expose-gc"];
  const { code, stdout, stderr } = await startChild(process.execPath, [...flags, path, ...args]).ended;
  expect({ code, stderr }).toEqual({ code: 0, stderr: "" });
  return JSON.parse(stdout) as Record<string, unknown>;
}
