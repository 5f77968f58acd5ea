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

  override resume(outcome: Outcome): Next {
    if (this.op === Op.Scope) return super.resume(outcome);
    const { owner } = this;
    owner.top = this;
    return outcome.ok || (isDefect(outcome) && !owner.stop) ? this.step(outcome, false) : this.leave(outcome);
  }

  /** Closes the body, whose `finally` clauses may still have work to do. */
  private leave(outcome: Outcome): Next {
    this.op = Op.Scope;
    this.ending = combine(this.ending, outcome);
    shield(this.owner);
    return this.step(undefined, true);
  }

  /** Gives the body a value or a defect, or with neither makes it return, and goes on with what it asks for. */
  private step(outcome: Outcome | undefined, closing: boolean): Next {
    const { owner, body, definition } = this;
    let step: IteratorResult<unknown, unknown>;
    try {
      if (outcome?.ok) step = advance(body, definition.native, outcome.value);
      else step = outcome?.op ? body.throw((this.thrown = outcome).cause) : body.return(undefined);
    } catch (cause) {
      this.op = Op.Scope;
      // A defect that only passes through stays what it was.
      return this.thrown && Object.is(cause, this.thrown.cause) ? this.thrown : owner.defect(cause);
    }

    const { value } = step;
    if (step.done) {
      this.op = Op.Scope;
      if (closing || value === undefined) return ok();
      if (isWork(value)) return value;
      throw blame(wrongReturn(definition.where, value), definition.body);
    }
    if (!isWork(value) || value.ok)
      return this.leave(owner.defect(blame(wrongYield(definition.where, value), definition.body)));
    if (closing) this.stepAfterwards();
    return value;
  }

  /** Apart from `step`, where the closure would cost every call an allocation. */
  private stepAfterwards(): void {
    this.owner.handle((outcome) => this.step(outcome, true));
  }
}

const wrongReturn = (where: string, value: unknown): TypeError =>
  misuse(where, "the body to return a Result, a Task or nothing", value, "Write return ok(value).");

const wrongYield = (where: string, value: unknown): TypeError =>
  isWork(value) || isOption(value)
    ? misuse(where, "yield* on a Task or a Result", value, "Add the star; for an Option use okOr(error).")
    : notWork(where, value, " after yield*");
