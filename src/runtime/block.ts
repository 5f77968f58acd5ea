import { advance, type Body, type BodyRun } from "../core/generator.js";
import { isOption } from "../core/kind.js";
import { blame, misuse } from "../core/misuse.js";
import { ok } from "../result/result.js";
import { Shield } from "./cancellation.js";
import type { Fiber } from "./fiber.js";
import type { Frame } from "./frame.js";
import { isWork, type Next, notWork } from "./instruction.js";
import { combine, type Failure, type Halt, isDefect } from "./outcome.js";
import { Place } from "./place.js";
import type { Terms } from "./scope.js";
import { trace } from "./trace.js";
import { claim, type Yielding } from "./yielding.js";

/** What was given to `Task.gen`, `Task.fn` or the like, and to which. */
export interface Definition {
  readonly where: string;
  readonly body: Body;
  readonly native: boolean;
  readonly terms: Terms | undefined;
}

/** A generator body that has begun and not ended. Its scope is the frame below it. */
export class Block implements Frame {
  below: Frame | undefined = undefined;
  /** It is closing once it has been made to return, and only its `finally` clauses are left. */
  state: "open" | "closing" = "open";
  /** The iterator of the Task that the body is waiting for. */
  private site: Yielding | undefined = undefined;
  /** Where it has none, as at an Err: a place that someone has asked for, which closing the body fills in. */
  declare private wanted?: Place | undefined;
  /** The last defect that was thrown into the body. */
  declare private thrown?: Halt;

  constructor(
    private readonly definition: Definition,
    private readonly body: BodyRun,
  ) {}

  get name(): string {
    return "block";
  }
  get continuesProgram(): "afterOk" {
    return "afterOk";
  }

  onOk(fiber: Fiber, value: unknown): Next {
    return this.resumeTworailBody(fiber, value);
  }

  /** Throws a defect into the body. Any other failure closes it. */
  onFailure(fiber: Fiber, failure: Failure): Next {
    if (isDefect(failure)) {
      // An AggregateError, or the defect of a run that was joined, is new here.
      fiber.top = this;
      trace(fiber, failure.cause);
      fiber.top = this.below;
      if (!fiber.cancellation) return this.resumeTworailBody(fiber, (this.thrown = failure).cause, "throw");
    }
    return this.close(fiber, failure);
  }

  locateTworailBody(): Place {
    const { site, body } = this;
    // In a body that a compiler has lowered, only the compiler's helpers are on the call stack.
    // eslint-disable-next-line @typescript-eslint/unbound-method -- it is not called
    if (!String(body.next).includes("native code")) return new Place();
    if (!site) return (this.wanted ??= new Place());
    if (!site.place) {
      site.state = "locating";
      body.next((site.place = new Place()));
    }
    return site.place;
  }

  private close(fiber: Fiber, failure: Failure): Next {
    const scope = fiber.nearestScope();
    scope.ending = combine(scope.ending, failure);
    if (this.state === "open") new Shield(fiber);
    this.state = "closing";
    return this.resumeTworailBody(fiber, this.wanted, "return");
  }

  /** Runs the body up to its next `yield*`. Traces find this method in a stack by its name. */
  private resumeTworailBody(fiber: Fiber, given: unknown, how?: "throw" | "return"): Next {
    let step: IteratorResult<unknown, unknown>;
    this.site = undefined;
    this.wanted &&= undefined;
    fiber.push(this);
    try {
      step = how ? this.body[how](given) : advance(this.body, this.definition.native, given);
    } catch (cause) {
      fiber.top = this.below;
      // A defect that only passes through stays what it was.
      return this.thrown && Object.is(cause, this.thrown.cause) ? this.thrown : fiber.defect(cause);
    }
    const { done, value } = step;
    if (!done && isWork(value) && !value.ok) {
      this.site = claim(step);
      // A suspended body would otherwise keep the Task, and all that its closures hold.
      if (this.site) this.site.value = undefined;
      return value;
    }
    fiber.top = this.below;
    if (!done) return this.close(fiber, this.misused(fiber, wrongYield, value));
    if (this.state === "closing" || value === undefined) return ok();
    return isWork(value) ? value : this.misused(fiber, wrongReturn, value);
  }

  private misused(fiber: Fiber, toError: typeof wrongReturn, value: unknown): Halt {
    return fiber.defect(blame(toError(this.definition.where, value), this.definition.body));
  }
}

const wrongReturn = (where: string, value: unknown): TypeError =>
  misuse(where, "the body to return a Result, a Task or nothing", value, "Write return ok(value).");

const wrongYield = (where: string, value: unknown): TypeError =>
  isWork(value) || isOption(value)
    ? misuse(where, "yield* on a Task or a Result", value, "Add the star; for an Option use okOr(error).")
    : notWork(where, value, " after yield*");
