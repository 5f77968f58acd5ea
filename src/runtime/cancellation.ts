import type { Fiber } from "./fiber.js";
import { type Frame, Handler } from "./frame.js";
import type { Next } from "./instruction.js";
import { Halt, type Outcome } from "./outcome.js";

/** A place on a fiber's stack that a cancellation unwinds to: its bottom, a timeout or a scope. */
export interface Boundary {
  /** The number of shields around it. Those inside it hold its cancellation back. */
  readonly shields: number;
  /** When it was entered, so the outer of two has the lower number. */
  readonly enteredAt: number;
  readonly below: Frame | undefined;
}

/** The Results that a cancellation lets through. Only a deadline lets any. */
interface Leniency {
  /** The Ok of the work's last step. */
  keepsOk: boolean;
  /** An Err that came before it, with only cleanup left. */
  readonly keepsErr: boolean;
}

/** A request that a fiber end its work inside a boundary. */
export interface Cancellation extends Leniency {
  readonly boundary: Boundary;
  readonly halt: Halt;
  delivered: boolean;
}

const WHOLE_FIBER: Boundary = { shields: 0, enteredAt: 0, below: undefined };
const STRICT: Leniency = { keepsOk: false, keepsErr: false };
export const LENIENT: Leniency = { keepsOk: true, keepsErr: true };

/**
 * Cancels a fiber's work inside a boundary, from anywhere. Every fiber that this reaches is marked at once, so none
 * starts anything more. No user code runs here: signals abort and waits end in the run's own turn.
 */
export function cancel(fiber: Fiber, halt: Halt, boundary = WHOLE_FIBER, leniency = STRICT): void {
  if (mark(fiber, halt, boundary, leniency)) deliver(fiber);
}

/** Takes back a boundary's own cancellation as the fiber leaves it, and tells whether there was one. */
export function withdraw(fiber: Fiber, boundary: Boundary): boolean {
  const { cancellations } = fiber;
  if (cancellations?.[boundary.shields]?.boundary !== boundary) return false;
  cancellations[boundary.shields] = undefined;
  fiber.cancellation = cancellations[fiber.shields];
  return true;
}

/** Holds cancellations back until the work that is started next has ended. */
export class Shield extends Handler {
  private readonly deadline: Fiber["deadline"];

  constructor(fiber: Fiber) {
    super("shield");
    this.deadline = fiber.deadline;
    fiber.push(this);
    fiber.shields++;
    fiber.cancellation = fiber.deadline = undefined;
  }

  protected onOutcome(fiber: Fiber, outcome: Outcome): Next {
    fiber.shields--;
    fiber.deadline = this.deadline;
    fiber.cancellation = fiber.cancellations?.[fiber.shields];
    if (fiber.cancellation?.delivered === false) deliver(fiber);
    return outcome;
  }
}

/** What a cancelled fiber does in place of `next`. */
export function enforce(
  fiber: Fiber,
  cancellation: Cancellation,
  next: NonNullable<Next>,
): NonNullable<Next> {
  const { halt, keepsOk, keepsErr } = cancellation;
  if (next.ok ? keepsOk : next.ok === false && keepsErr) return next;
  if (keepsOk) {
    // No late Ok can come now, so the forks that were spared for it are cancelled too.
    cancellation.keepsOk = false;
    deliver(fiber);
  }
  if (!next.halted || !next.defects) return halt;
  return next.first || next.at < halt.at ? next : new Halt(halt.first, next.defects, halt.at);
}

/** Records a cancellation, and tells whether it is in force now. */
function mark(fiber: Fiber, halt: Halt, boundary: Boundary, { keepsOk, keepsErr }: Leniency): boolean {
  const cancellations = (fiber.cancellations ??= []);
  const earlier = cancellations[boundary.shields];
  if (earlier && earlier.boundary.enteredAt <= boundary.enteredAt) return false;
  keepsErr &&= hasFailed(fiber, boundary);
  cancellations[boundary.shields] = { boundary, halt, keepsOk, keepsErr, delivered: false };
  fiber.cancellation = cancellations[fiber.shields];
  return boundary.shields === fiber.shields;
}

/** Whether an Err that reaches the boundary will be one that has already happened. */
function hasFailed({ wait, top, shields }: Fiber, boundary: Boundary): boolean {
  // The members that a cancellation reaches answer this for themselves.
  let failed = wait?.ending?.ok === false || (!!wait?.members && shields === boundary.shields);
  for (let frame = top; frame && frame !== boundary.below; frame = frame.below) {
    if (frame.ending) failed = frame.ending.ok === false;
    if (frame.continuesProgram === "afterErr") failed = false;
  }
  return failed;
}

/** Passes the cancellation in force down the tree. The list grows as it is walked, which keeps the stack flat. */
function deliver(root: Fiber): void {
  const reached = [root];
  for (const fiber of reached) {
    // A fiber is in the list only if a cancellation is in force on it.
    const cancellation = fiber.cancellation as Cancellation;
    const { boundary, halt } = cancellation;
    const controllers: AbortController[] = [];
    const reach = (child: Fiber, leniency: Leniency): unknown =>
      mark(child, halt, WHOLE_FIBER, leniency) && reached.push(child);

    cancellation.delivered = true;
    for (
      let frame = fiber.top;
      cancellation.keepsOk && frame && frame !== boundary.below;
      frame = frame.below
    ) {
      if (frame.continuesProgram === "afterOk") cancellation.keepsOk = false;
    }
    for (const member of fiber.wait?.members ?? []) reach(member, cancellation);
    for (
      let { scope } = fiber;
      scope?.owner === fiber && scope.enteredAt >= boundary.enteredAt;
      scope = scope.parent
    ) {
      // A late Ok would hand this scope's forks on, and they must then be alive.
      const sparesForks = cancellation.keepsOk && scope.terms;
      for (const { fork, cleanup, controller } of scope.held ?? []) {
        if (controller) controllers.push(controller);
        if (fork && !cleanup && !sparesForks) reach(fork, STRICT);
      }
    }

    fiber.scheduler.post(() => {
      for (const controller of controllers) controller.abort(halt.cause);
      if (fiber.cancellation === cancellation) fiber.wait?.cancel?.(fiber, halt);
    });
  }
}
