import { AsyncLocalStorage } from "node:async_hooks";

/** The route provides it, and every step and cleanup of that request sees it. */
export const currentRequestId = new AsyncLocalStorage<string>();

/** Writes to stderr, under the id of the request that the caller is working for. */
export function log(...parts: unknown[]): void {
  console.error("[%s]", currentRequestId.getStore() ?? "no request", ...parts);
}
