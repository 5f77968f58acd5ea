import { advance, type Body, type BodyRun } from "../core/generator.js";
import { isOption } from "../core/kind.js";
import { blame, misuse } from "../core/misuse.js";
import { ok } from "../result/result.js";
import { shield } from "./cancellation.js";
import type { Fiber } from "./fiber.js";
import { type Next, Op, type Outcome } from "./instruction.js";
import { combine, type Halt, isDefect } from "./outcome.js";
import { Scope } from "./scope.js";
import { isWork, notWork } from "./step.js";
import type { Yielding } from "./yielding.js";

/** What was given to `Task.gen` or `Task.fn`, and to which. */
export interface Definition {
  readonly where: string;
  readonly body: Body;
  readonly native: boolean;
}

/** A running generator body and its scope. It is an `Op.Block` frame until the body ends, then a plain scope. */
export type Block = Scope & {
  readonly definition: Definition;
  readonly body: BodyRun;
  /** The last defect that was thrown into the body. */
  thrown?: Halt;
};

export function enterBlock(fiber: Fiber, definition: Definition, body: BodyRun): Next {
  const scope = new Scope(fiber);
  scope.op = Op.Block;
  scope.definition = definition;
  scope.body = body;
  return advanceBlock(scope as Block);
}

/** Gives the body a value, throws one into it or makes it return, and goes on with what it asks for. */
export function advanceBlock(block: Block, given?: unknown, how?: "throw" | "return"): Next {
  let step: IteratorResult<unknown, unknown> & Partial<Pick<Yielding, "release">>;
  try {
    step = how ? block.body[how](given) : advance(block.body, block.definition.native, given);
  } catch (cause) {
    block.op = Op.Scope;
    // A defect that only passes through stays what it was.
    return block.thrown && Object.is(cause, block.thrown.cause) ? block.thrown : block.owner.defect(cause);
  }
  const { done, value } = step;
  if (done) return returned(block, value);
  step.release?.();
  if (!isWork(value) || value.ok) return leave(block, misused(block, wrongYield, value));
  if (block.op === Op.Scope) goOnClosing(block);
  return value;
}

/** Throws a defect into the body. Any other failure closes it. */
export const failBlock = (block: Block, failure: Outcome): Next =>
  isDefect(failure) && !block.owner.stop ? unwind(block, failure) : leave(block, failure);

/** Closes the body, whose `finally` clauses may still have work to do. */
function leave(block: Block, failure: Outcome): Next {
  block.op = Op.Scope;
  block.ending = combine(block.ending, failure);
  shield(block.owner);
  return unwind(block);
}

const unwind = (block: Block, failure?: Outcome): Next =>
  failure?.op
    ? advanceBlock(block, (block.thrown = failure).cause, "throw")
    : advanceBlock(block, undefined, "return");

/** Apart from `advanceBlock`, where the closure would cost every call an allocation. */
function goOnClosing(block: Block): void {
  block.owner.handle((outcome) => (outcome.ok ? advanceBlock(block, outcome.value) : unwind(block, outcome)));
}

function returned(block: Block, value: unknown): Next {
  const closing = block.op === Op.Scope;
  block.op = Op.Scope;
  if (closing || value === undefined) return ok();
  return isWork(value) ? value : misused(block, wrongReturn, value);
}

const misused = ({ owner, definition }: Block, toError: typeof wrongReturn, value: unknown): Halt =>
  owner.defect(blame(toError(definition.where, value), definition.body));

const wrongReturn = (where: string, value: unknown): TypeError =>
  misuse(where, "the body to return a Result, a Task or nothing", value, "Write return ok(value).");

const wrongYield = (where: string, value: unknown): TypeError =>
  isWork(value) || isOption(value)
    ? misuse(where, "yield* on a Task or a Result", value, "Add the star; for an Option use okOr(error).")
    : notWork(where, value, " after yield*");
