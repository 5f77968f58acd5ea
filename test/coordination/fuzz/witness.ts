import { AsyncLocalStorage } from "node:async_hooks";

export const context = new AsyncLocalStorage<object>();

/** Gathers what went wrong, because a throw inside a run would only be one more defect. */
export class Witness {
  readonly faults: string[] = [];
  /** The defects that have been thrown, and that no exit has shown yet. */
  readonly unreported = new Set<unknown>();
  points = 0;
  private readonly onPoint: (point: number) => void;

  constructor(onPoint: (point: number) => void) {
    this.onPoint = onPoint;
  }

  check(holds: unknown, fault: string): void {
    if (!holds) this.faults.push(fault);
  }

  /** Marks a callback at which a run may be cancelled. */
  readonly point = (): void => this.onPoint(this.points++);
}

/** A shared thing together with a plain model of it. */
export interface Model {
  /** Checks what must hold whenever nothing is left to run but timers. */
  checkAtRest(): void;
}
