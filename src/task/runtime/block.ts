import { advance, type Body, type BodyRun } from "../../core/generator.js";
import { isOption } from "../../core/kind.js";
import { blame, misuse } from "../../errors/misuse.js";
import { ok } from "../../result/result.js";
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
export class Block extends Scope {
  declare private readonly definition: Definition;
  declare private readonly body: BodyRun;
  /** The last defect that was thrown into the body. */
  declare private thrown: Halt | undefined;

  constructor(owner: Fiber, definition: Definition, body: BodyRun) {
    super(owner);
    this.op = Op.Block;
    this.definition = definition;
    this.body = body;
  }

  /** Gives the body a value, throws one into it or makes it return, and goes on with what it asks for. */
  advance(given?: unknown, how?: "throw" | "return"): Next {
    let step: IteratorResult<unknown, unknown> & Partial<Pick<Yielding, "release">>;
    try {
      step = how ? this.body[how](given) : advance(this.body, this.definition.native, given);
    } catch (cause) {
      this.op = Op.Scope;
      // A defect that only passes through stays what it was.
      return this.thrown && Object.is(cause, this.thrown.cause) ? this.thrown : this.owner.defect(cause);
    }
    const { done, value } = step;
    if (done) return this.returned(value);
    step.release?.();
    if (!isWork(value) || value.ok) return this.leave(this.misused(wrongYield, value));
    if (this.op === Op.Scope) this.goOnClosing();
    return value;
  }

  /** Throws a defect into the body. Any other failure closes it. */
  fail(outcome: Outcome): Next {
    return isDefect(outcome) && !this.owner.stop ? this.unwind(outcome) : this.leave(outcome);
  }

  /** Closes the body, whose `finally` clauses may still have work to do. */
  private leave(outcome: Outcome): Next {
    this.op = Op.Scope;
    this.ending = combine(this.ending, outcome);
    shield(this.owner);
    return this.unwind();
  }

  private unwind(failure?: Outcome): Next {
    return failure?.op
      ? this.advance((this.thrown = failure).cause, "throw")
      : this.advance(undefined, "return");
  }

  /** Apart from `advance`, where the closure would cost every call an allocation. */
  private goOnClosing(): void {
    this.owner.handle((outcome) => (outcome.ok ? this.advance(outcome.value) : this.unwind(outcome)));
  }

  private returned(value: unknown): Next {
    const closing = this.op === Op.Scope;
    this.op = Op.Scope;
    if (closing || value === undefined) return ok();
    return isWork(value) ? value : this.misused(wrongReturn, value);
  }

  private misused(toError: typeof wrongReturn, value: unknown): Halt {
    return this.owner.defect(blame(toError(this.definition.where, value), this.definition.body));
  }
}

const wrongReturn = (where: string, value: unknown): TypeError =>
  misuse(where, "the body to return a Result, a Task or nothing", value, "Write return ok(value).");

const wrongYield = (where: string, value: unknown): TypeError =>
  isWork(value) || isOption(value)
    ? misuse(where, "yield* on a Task or a Result", value, "Add the star; for an Option use okOr(error).")
    : notWork(where, value, " after yield*");
