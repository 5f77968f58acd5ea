import type { Fiber } from "./fiber.js";
import type { Next, Outcome } from "./instruction.js";
import { Scope, scopeOf } from "./scope.js";

/**
 * Holds what a retry's attempt or an abandonable task acquires. If `handsOver` says so at the end, all of it goes
 * to the enclosing scope. Otherwise it is released like that of any other.
 */
export class ProvisionalScope extends Scope {
  declare readonly parent: Scope;
  readonly #handsOver: (outcome: Outcome) => boolean | undefined;

  constructor(owner: Fiber, handsOver: (outcome: Outcome) => boolean | undefined) {
    scopeOf(owner);
    super(owner);
    this.#handsOver = handsOver;
  }

  /** Once its whole fiber is cancelled, the parent may not wait for it any more. */
  override isProvisional(): boolean {
    return !this.ending && this.owner.stops?.[0]?.boundary.enteredAt !== 0;
  }

  override resume(outcome: Outcome): Next {
    if (this.ending || !this.#handsOver(outcome)) return super.resume(outcome);
    const { parent } = this;
    for (const cleanup of this.cleanups ?? []) (parent.cleanups ??= []).push(cleanup);
    for (const [fork, link] of this.forks ?? []) {
      link.scope = parent;
      (parent.forks ??= new Map()).set(fork, link);
    }
    this.owner.scope = parent;
    return outcome;
  }
}
