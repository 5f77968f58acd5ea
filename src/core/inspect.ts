import { describe } from "./describe.js";

/** What Node, Deno and Bun give to a custom inspect method. `toString` and some test runners give less. */
export type Inspection = [
  depth?: number | null,
  options?: object,
  inspect?: (value: unknown, options: object) => string,
];

/** The payloads that are being shown. The platform starts afresh at each one, so it would miss a cycle. */
const showing: unknown[] = [];

/** Shows a payload as the platform does, at the depth that is left. A string keeps its double quotes. */
export function showPayload(payload: unknown, [depth, options, inspect]: Inspection): string {
  if (!inspect || typeof payload === "string") return describe(payload);
  if (showing.includes(payload)) return "[Circular]";
  showing.push(payload);
  try {
    return inspect(payload, { ...options, depth });
  } catch {
    // A proxy threw, or Results are nested deeper than the stack.
    return describe(payload);
  } finally {
    showing.pop();
  }
}
