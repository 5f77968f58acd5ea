import type { Fiber } from "../../runtime/fiber.js";
import { trace } from "../../runtime/trace.js";
import type { Step } from "./step.js";

/** A cancellation just before a step or a wait begins, one just after, or a rejection in place of the call. */
export type Kind = "before" | "after" | "reject";

export const KINDS: readonly Kind[] = ["before", "after", "reject"];

/** A moment at which a fiber may begin a step or a wait. */
export interface Point {
  /** It is the same in every run that takes the same steps: see `Strand`. */
  readonly position: string;
  /** The function that is called there, if one is. Two runs are compared by its text. */
  readonly code: unknown;
  readonly step: Step | undefined;
  /** What is waited for there, once it turns out to be a wait. */
  wait?: string;
}

export interface Fault {
  readonly kind: Kind;
  readonly point: Point;
  readonly place: () => string;
}

/** Captures the blocks that wait for a fiber. The function gives them as the lines of a stack. */
export function placeOf(fiber: Fiber): () => string {
  const carrier = new Error("place");
  const title = (carrier.stack = String(carrier));
  trace(fiber, carrier);
  return () => carrier.stack?.slice(title.length) ?? "";
}

export const isSameCall = (a: Point, b: Point): boolean => String(a.code) === String(b.code);

/** The number of the run that has no fault. */
export const NO_FAULT = 0;

/** The `only` of a fault. It is a hash (FNV-1a), so a run can find its fault with no first run to count the steps. */
export function numberOf(kind: Kind, { position }: Point): number {
  let hash = 0x811c9dc5;
  for (const character of kind + position) hash = Math.imul(hash ^ character.charCodeAt(0), 0x01000193);
  return (hash >>> 0) + 1;
}
