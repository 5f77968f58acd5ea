import { ok } from "../result/result.js";
import { type Boundary, cancel, withdraw } from "./cancellation.js";
import { CleaningUp, type Cleanup } from "./cleanup.js";
import type { Fiber } from "./fiber.js";
import type { Frame } from "./frame.js";
import type { Next } from "./instruction.js";
import { combine, isDefect, type Outcome } from "./outcome.js";
import type { Scheduler } from "./scheduler.js";

/** A cleanup, a fork, or a signal from `Task.signal`. A fork that also has a cleanup ends in that cleanup. */
export interface Holding {
  readonly cleanup?: Cleanup | undefined;
  readonly fork?: Fiber;
  readonly controller?: AbortController;
}

export interface Held extends Holding {
  readonly at: number;
  /** The context that its cleanup runs in. */
  readonly scheduler: Scheduler;
  /** The set that it is in now. */
  among: Set<Held>;
}

/** What makes a scope provisional: when it hands what it holds to the scope around it, instead of releasing it. */
export interface Terms {
  handsOver(outcome: Outcome, owner: Fiber): boolean | undefined;
  /** Whether a fork's defect fails this scope, and not the one around it. */
  readonly answersForForks?: true;
}

export const UNLESS_CANCELLED: Terms = {
  handsOver: (outcome, owner) => !outcome.halted || !owner.cancellation,
};
export const IF_OK: Terms = { handsOver: (outcome) => outcome.ok };

/** Owns forks and cleanups. It is also the frame that ends it, and the boundary that a fork's defect cancels to. */
export class Scope implements Frame, Boundary {
  below: Frame | undefined = undefined;
  /** The first way in which it ended, with every later defect. */
  ending: Outcome | undefined = undefined;
  held: Set<Held> | undefined = undefined;
  /** Once it is closing: how many of the forks that it cancelled have yet to end. */
  declare private awaitedForks?: number;

  constructor(
    readonly owner: Fiber,
    readonly shields: number,
    readonly enteredAt: number,
    public parent?: Scope,
    public terms?: Terms,
  ) {}

  get name(): string {
    return this.answersForForks ? "scope" : "provisional scope";
  }

  get answersForForks(): boolean {
    return !this.terms || !!this.terms.answersForForks || !!this.ending;
  }

  hold({ scheduler }: Fiber, holding: Holding): Held {
    const held = { at: scheduler.tick(), scheduler, among: (this.held ??= new Set()), ...holding };
    held.among.add(held);
    return held;
  }

  /** Takes a fork's outcome. A defect cancels the body; the last fork of a closing scope lets it go on. */
  forkEnded(held: Held, outcome: Outcome): void {
    if (isDefect(outcome)) fail(this, outcome);
    if (held.cleanup) return;
    held.among.delete(held);
    if (this.awaitedForks && --this.awaitedForks === 0)
      this.owner.scheduler.post(() => this.owner.resume(ok()));
  }

  onOk(fiber: Fiber, value: unknown): Next {
    return this.onFailure(fiber, ok(value));
  }

  onFailure(owner: Fiber, outcome: Outcome): Next {
    const { held, ending } = this;
    owner.scope = this.parent;
    if (ending) withdraw(owner, this);
    else if (this.terms?.handsOver(outcome, owner)) {
      this.terms = UNLESS_CANCELLED;
      if (held) (this.parent = owner.nearestScope()).adopt(held);
      return outcome;
    }
    if (ending) outcome = combine(ending, outcome);
    if (!held?.size) return outcome;
    this.ending = outcome;
    return this.close(Array.from(held));
  }

  /** Moves the smaller set into the larger, so that handing over through many levels is not quadratic. */
  private adopt(handed: Set<Held>): void {
    const own = this.held ?? new Set();
    const [smaller, larger] = own.size < handed.size ? [own, handed] : [handed, own];
    for (const held of smaller) held.among = larger.add(held);
    this.held = larger;
  }

  /** Cancels the forks, waits for them, then runs the cleanups. The wait is no shield, which would spare outer forks. */
  private close(all: Held[]): Next {
    const { owner } = this;
    all.sort((a, b) => a.at - b.at);
    const forks = all.flatMap(({ fork, cleanup }) => (fork && !cleanup ? [fork] : []));
    owner.push(
      new CleaningUp(
        this,
        all.filter(({ cleanup }) => cleanup),
      ),
    );
    if (forks.length === 0) return ok();
    const halt = owner.cancelled();
    for (const fork of forks) {
      fork.forkedIn = this;
      cancel(fork, halt);
    }
    this.awaitedForks = forks.length;
    owner.wait = { name: "forks", members: forks };
    return undefined;
  }
}

/** It is no frame: the loop ends it when the stack is empty. It counts as entered before all else. */
export const outermostScope = (fiber: Fiber): Scope => new Scope(fiber, 0, 1);

/** The scope that a fork in this one belongs to. */
export function answering(scope: Scope): Scope {
  while (!scope.answersForForks) scope = scope.parent ??= outermostScope(scope.owner);
  return scope;
}

/** Fails the scope of a fork with a defect. */
export function fail(forkedIn: Scope, defect: Outcome): void {
  const scope = answering(forkedIn);
  if (!scope.ending) cancel(scope.owner, scope.owner.cancelled(), scope);
  scope.ending = combine(scope.ending, defect);
}
