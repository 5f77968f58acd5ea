import { ok } from "../result/result.js";
import type { Fiber } from "./fiber.js";
import type { Next } from "./instruction.js";
import type { Failure, Outcome } from "./outcome.js";
import type { Place } from "./place.js";

/** What a fiber does with the outcome of the work above it on its stack. It is popped before it is told. */
export interface Frame {
  below: Frame | undefined;
  /** What `dump` knows it by. */
  readonly name: string;
  /** The Result after which it would run more of the program, as opposed to cleanup. A deadline goes by this. */
  readonly continuesProgram?: "afterOk" | "afterErr" | undefined;
  /** How its work ended, if it is now only cleaning up after that. */
  readonly ending?: Outcome | undefined;
  onOk(fiber: Fiber, value: unknown): Next;
  onFailure(fiber: Fiber, failure: Failure): Next;
  /** Only a block has this. It finds the `yield*` at which the body waits. */
  locateTworailBody?(): Place;
}

/** Goes on from an Ok, and lets a failure pass. The operand spares the common cases a closure. */
export class Continuation<Operand> implements Frame {
  below: Frame | undefined = undefined;

  constructor(
    private readonly proceed: (fiber: Fiber, value: unknown, operand: Operand) => Next,
    private readonly operand: Operand,
  ) {}

  get name(): string {
    return "continuation";
  }
  get continuesProgram(): "afterOk" {
    return "afterOk";
  }
  onOk(fiber: Fiber, value: unknown): Next {
    return this.proceed(fiber, value, this.operand);
  }
  onFailure(_: Fiber, failure: Failure): Next {
    return failure;
  }
}

/** The base of the frames that see every outcome, also while the fiber is being cancelled. */
export abstract class Handler implements Frame {
  below: Frame | undefined = undefined;

  constructor(readonly name: string) {}

  protected abstract onOutcome(fiber: Fiber, outcome: Outcome): Next;

  onOk(fiber: Fiber, value: unknown): Next {
    return this.onOutcome(fiber, ok(value));
  }
  onFailure(fiber: Fiber, failure: Failure): Next {
    return this.onOutcome(fiber, failure);
  }
}

export type Observe = (fiber: Fiber, outcome: Outcome) => Next;

/** A handler with no state of its own. One that calls the program's code on an Err says so. */
export class Observer extends Handler {
  constructor(
    protected readonly onOutcome: Observe,
    readonly continuesProgram?: "afterErr",
  ) {
    super("observer");
  }
}
