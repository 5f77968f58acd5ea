import { expect, it } from "vitest";
import { measure } from "../../task/scale/child.ts";

const HEAP_MB = 48;
export const FLAT_BYTES = 500_000;

export const flow = (pipeline: string, items: number) =>
  measure("../../stream/scale/flow.js", HEAP_MB, pipeline, String(items));

export function itStaysFlat(items: number, pipelines: string[]) {
  it.each(pipelines)(`${items} items pass in flat memory: %s`, { timeout: 600_000 }, async (pipeline) => {
    const { count, growth } = await flow(pipeline, items);
    expect(count).toBe(items);
    expect(growth).toBeLessThan(FLAT_BYTES);
  });
}
