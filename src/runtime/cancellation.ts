import type { Fiber, Frame } from "./fiber.js";
import { type Next, Op, type Outcome } from "./instruction.js";
import { Halt } from "./outcome.js";

/** A place on a fiber's stack that a cancellation unwinds to: its bottom, a timeout or a scope. */
export interface Boundary {
  /** The number of shields around it. Those inside it hold its cancellation back. */
  readonly shields: number;
  /** When it was entered, so the outer of two has the lower number. */
  readonly enteredAt: number;
  readonly below: Frame | undefined;
}

/** A cancellation that has been asked of a fiber. */
export interface Stop {
  readonly boundary: Boundary;
  readonly halt: Halt;
  /** A timeout lets the Ok of the work's last step through. */
  keepsOk: boolean;
  delivered: boolean;
}

/** A signal that `Task.signal` handed out. */
export interface Watcher {
  readonly askedAt: number;
  readonly controller: AbortController;
}

const WHOLE_FIBER: Boundary = { shields: 0, enteredAt: 0, below: undefined };

/**
 * Cancels a fiber's work inside a boundary. Every fiber that this reaches is marked at once, so none starts
 * anything more. No user code runs here: signals abort and waits end in the run's own turn.
 */
export function cancel(fiber: Fiber, halt: Halt, boundary = WHOLE_FIBER, keepsOk = false): void {
  if (ask(fiber, halt, boundary, keepsOk)) deliver(fiber);
}

/** Takes back a boundary's own cancellation as the fiber leaves it, and tells whether there was one. */
export function withdraw(fiber: Fiber, boundary: Boundary): boolean {
  const { stops } = fiber;
  if (stops?.[boundary.shields]?.boundary !== boundary) return false;
  stops[boundary.shields] = undefined;
  fiber.stop = stops[fiber.shields];
  return true;
}

/** Holds cancellations back until the work that is started next has ended. */
export function shield(fiber: Fiber): void {
  fiber.handle(unshield);
  fiber.shields++;
  fiber.stop = undefined;
}

function unshield(outcome: Outcome, fiber: Fiber): Outcome {
  fiber.shields--;
  fiber.stop = fiber.stops?.[fiber.shields];
  if (fiber.stop && !fiber.stop.delivered) deliver(fiber);
  return outcome;
}

/** What a cancelled fiber does in place of `next`. */
export function applyStop({ halt, keepsOk }: Stop, next: NonNullable<Next>): NonNullable<Next> {
  if (next.op !== Op.Halt || !next.defects) return keepsOk && next.ok ? next : halt;
  return next.first || next.at < halt.at ? next : new Halt(halt.first, next.defects, halt.at);
}

/** Removes the signals that were handed out inside a boundary. */
export function takeWatchers({ watchers = [] }: Fiber, { enteredAt }: Boundary): Watcher[] {
  let kept = watchers.length;
  while ((watchers[kept - 1]?.askedAt ?? 0) > enteredAt) kept--;
  return watchers.splice(kept);
}

/** Records a cancellation, and tells whether it is in force now. */
function ask(fiber: Fiber, halt: Halt, boundary: Boundary, keepsOk: boolean): boolean {
  const stops = (fiber.stops ??= []);
  const earlier = stops[boundary.shields];
  if (earlier && earlier.boundary.enteredAt <= boundary.enteredAt) return false;
  stops[boundary.shields] = { boundary, halt, keepsOk, delivered: false };
  fiber.stop = stops[fiber.shields];
  return boundary.shields === fiber.shields;
}

/** Passes the cancellation in force down the tree. The list grows as it is walked, which keeps the stack flat. */
function deliver(root: Fiber): void {
  const reached = [root];
  for (const fiber of reached) {
    const stop = fiber.stop as Stop;
    const { boundary, halt } = stop;
    const reach = (child: Fiber, keepsOk: boolean): unknown =>
      ask(child, halt, WHOLE_FIBER, keepsOk) && reached.push(child);

    stop.delivered = true;
    for (let frame = fiber.top; stop.keepsOk && frame && frame !== boundary.below; frame = frame.below) {
      if (frame.op <= Op.Chain) stop.keepsOk = false;
    }
    for (const member of fiber.wait?.members ?? []) reach(member, stop.keepsOk);
    for (
      let { scope } = fiber;
      scope?.owner === fiber && scope.enteredAt >= boundary.enteredAt;
      scope = scope.parent
    ) {
      for (const fork of scope.forks?.keys() ?? []) reach(fork, false);
    }

    const watchers = takeWatchers(fiber, boundary);
    fiber.scheduler.post(() => {
      for (const { controller } of watchers) controller.abort(halt.cause);
      if (fiber.stop) fiber.wait?.interrupt(fiber, fiber.stop.halt);
    });
  }
}
