import type { AnyResult } from "../core/types.js";
import type { Ok } from "../result/types.js";
import type { Fiber } from "./fiber.js";
import type { Halt } from "./outcome.js";

/** What an instruction does, or what a frame waits to do. The first four run more of the program after an Ok,
 * and the first three of those need only its value. */
export const enum Op {
  Map = 1,
  Then,
  Block,
  Chain,
  Handle,
  Scope,
  Done,
  Step,
  Primitive,
  Halt,
}

/** A Task, as the loop sees it. What `source` and `argument` hold depends on `op`: see `Fiber.execute`. */
export interface Instruction {
  readonly op: Exclude<Op, Op.Block | Op.Scope | Op.Halt>;
  readonly source: unknown;
  readonly argument?: unknown;
  readonly ok?: undefined;
}

/** Results have no `op`, which is how the loop tells them from instructions. */
export type Settled = AnyResult & { readonly op?: undefined };

/** How a piece of work ended. */
export type Outcome = Settled | Halt;

export type Work = Instruction | Settled;

/** What a fiber does next. With `undefined` it waits, and whatever it waits for resumes it. */
export type Next = Work | Halt | undefined;

/** Acts on the fiber that runs it. It is also given its instruction's `argument`. */
export type Primitive = (fiber: Fiber, argument: never) => Next;

/** Sees every outcome, also while the fiber is being cancelled. */
export type Handler = (outcome: Outcome, fiber: Fiber) => Next;

/** Goes on from an Ok. */
export type Chained = (success: Ok<unknown>, fiber: Fiber) => Next;
