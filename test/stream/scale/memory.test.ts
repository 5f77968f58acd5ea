import { expect, it } from "vitest";
import { FLAT_BYTES, flow, itStaysFlat } from "./flow.ts";

itStaysFlat(100_000, ["stages", "merge", "channel", "innerStreams", "runs"]);

it("the measure notices a pipeline that keeps its items", async () => {
  expect((await flow("hoarding", 100_000)).growth).toBeGreaterThan(FLAT_BYTES);
});
