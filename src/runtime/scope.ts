import { isThenable } from "../core/kind.js";
import { ok } from "../result/result.js";
import type { Exit } from "./types.js";
import { type Boundary, cancel, shield, takeWatchers, withdraw } from "./cancellation.js";
import type { Fiber, Frame } from "./fiber.js";
import { type Next, Op, type Outcome } from "./instruction.js";
import { combine, isDefect, toExit } from "./outcome.js";
import { awaitPromise, isWork } from "./step.js";

export type Cleanup = (exit: Exit) => unknown;

/** Owns forks and cleanups. It is also the frame that ends it, and the boundary that a fork's defect cancels to. */
export class Scope implements Boundary {
  declare op: Op.Scope | Op.Block;
  declare readonly owner: Fiber;
  declare readonly parent: Scope | undefined;
  declare readonly below: Frame | undefined;
  declare readonly shields: number;
  declare readonly enteredAt: number;
  /** The first way in which it ended, with every later defect. */
  declare ending: Outcome | undefined;
  /** Each running fork, with the link that says which scope has it now. */
  declare forks: Map<Fiber, { scope: Scope }> | undefined;
  declare awaitsForks: boolean;
  declare cleanups: { readonly at: number; readonly cleanup: Cleanup }[] | undefined;
  // Only a `Block` has these. As a subclass it would be slower to make: see the `Task.fn` benchmark.
  declare definition: unknown;
  declare body: unknown;

  constructor(owner: Fiber, outermost = false) {
    this.op = Op.Scope;
    this.owner = owner;
    this.parent = owner.scope;
    this.below = outermost ? undefined : owner.top;
    this.shields = outermost ? 0 : owner.shields;
    this.enteredAt = outermost ? 1 : owner.scheduler.tick();
    this.ending = undefined;
    this.forks = undefined;
    this.awaitsForks = false;
    this.cleanups = undefined;
    this.definition = undefined;
    this.body = undefined;
    owner.scope = this;
    if (!outermost) owner.top = this;
  }

  defer(cleanup: Cleanup): void {
    (this.cleanups ??= []).push({ at: this.owner.scheduler.tick(), cleanup });
  }

  /** Takes a fork's outcome. A defect cancels the body; the last fork of a closing scope lets it go on. */
  forkEnded(fork: Fiber, outcome: Outcome): void {
    this.forks?.delete(fork);
    if (isDefect(outcome)) failScope(this, outcome);
    if (this.awaitsForks && !this.forks?.size) this.owner.resume(ok());
  }

  resume(outcome: Outcome): Next {
    const { owner } = this;
    owner.scope = this.parent;
    if (owner.watchers) takeWatchers(owner, this);
    if (this.ending) withdraw(owner, this);
    const ending = combine(this.ending, outcome);
    return this.forks?.size || this.cleanups ? this.close(ending) : ending;
  }

  /** Cancels the forks, waits for them, then runs the cleanups, newest first. */
  private close(outcome: Outcome): Next {
    const { owner, forks, cleanups = [] } = this;
    this.ending = outcome;
    // Cleanups that a retry or an abandonable task handed over may be out of order.
    cleanups.sort((a, b) => a.at - b.at);
    let exit: Exit | undefined;
    const release = (last: Outcome): Next => {
      const ending = (this.ending = combine(this.ending, last));
      const next = cleanups.pop();
      if (!next) return ending;
      owner.handle(release);
      return runCleanup(owner, next.cleanup, (exit ??= toExit(ending)));
    };
    // The wait for the forks cannot be cut short, but is no shield: it holds nothing back from outer forks.
    owner.handle(() => {
      shield(owner);
      return release(ok());
    });
    if (!forks?.size) return ok();

    const halt = owner.cancellation();
    for (const fork of forks.keys()) cancel(fork, halt);
    this.awaitsForks = true;
    return undefined;
  }

  /** Whether it only holds things for its parent, which answers for them. */
  isProvisional?(): boolean;
}

function failScope(scope: Scope, outcome: Outcome): void {
  while (scope.parent && scope.isProvisional?.()) scope = scope.parent;
  if (!scope.ending) cancel(scope.owner, scope.owner.cancellation(), scope);
  scope.ending = combine(scope.ending, outcome);
}

export const scopeOf = (fiber: Fiber): Scope => fiber.scope ?? new Scope(fiber, true);

/** Calls a cleanup in a scope of its own. The caller shields it. */
function runCleanup<Given>(fiber: Fiber, cleanup: (given: Given) => unknown, given: Given): Next {
  new Scope(fiber);
  return runEffect(fiber, cleanup(given));
}

/** Runs one cleanup, shielded, and then goes on with `outcome`, unless the cleanup adds a defect. */
export function cleanUpAfter<Given>(
  fiber: Fiber,
  outcome: Outcome,
  cleanup: (given: Given) => unknown,
  given: Given,
): Next {
  shield(fiber);
  fiber.handle((ended) => combine(outcome, ended));
  return runCleanup(fiber, cleanup, given);
}

/** Runs or awaits what a cleanup or a `tap` callback returned. Its Err has nowhere to go, so it is a defect. */
export function runEffect(fiber: Fiber, value: unknown): Next {
  if (isWork(value)) {
    fiber.handle((outcome) => (outcome.ok === false ? fiber.defect(outcome.error) : outcome));
    return value;
  }
  if (!isThenable(value)) return ok();
  awaitPromise(fiber, value);
  return undefined;
}
