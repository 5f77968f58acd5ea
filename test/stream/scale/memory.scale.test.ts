import { itStaysFlat } from "./flow.ts";

itStaysFlat(10_000_000, ["stages", "merge", "channel"]);
