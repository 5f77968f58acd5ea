import type { RateLimit, Semaphore } from "tworail";
import { expect, vi } from "vitest";
import { begin, job } from "../task/support.ts";

export * from "../task/support.ts";

/** Begins a separate run of a 10 ms job for each letter. */
export const queue = (limit: Semaphore | RateLimit, names: string) =>
  Object.fromEntries(Array.from(names, (name) => [name, begin(limit.guard(job(name, 10)))]));

export const tagged = (_tag: string, fields = {}): unknown => expect.objectContaining({ _tag, ...fields });

/** Moves the clock, and no timer, by `ms` from the fake time. */
export function shiftClock(ms: number) {
  const now = performance.now.bind(performance);
  vi.spyOn(performance, "now").mockImplementation(() => now() + ms);
}
